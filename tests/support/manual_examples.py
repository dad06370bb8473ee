"""The example files of docs/extending.md; each names itself in its first line."""

import re
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"
FILES = dict(re.findall(r"```\w+\n# (\S+\.\w+)\n(.*?)```", (DOCS / "extending.md").read_text("utf-8"), re.DOTALL))


def write_examples(folder, changed=None):
    for name, text in (FILES | (changed or {})).items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder
