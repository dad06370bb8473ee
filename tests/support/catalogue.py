"""The messages of the source. As a script (`make locale`) it brings each catalogue in line with them."""

import ast
from pathlib import Path

import polib

ROOT = Path(__file__).parents[2]
_FOLDERS = ("checks", "ifc_bridge", "rules", "plugin")


def messages_in(source):
    """(singular, plural or "") of each Text and Plural. Read from the syntax tree: gettext's tools miss nested ones."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in ("Text", "Plural"):
            if not all(isinstance(template, ast.Constant) for template in node.args):
                raise ValueError(f"a template must be a literal: {ast.unparse(node)}")
            singular, *plural = (template.value for template in node.args)
            yield singular, "".join(plural)


def source_messages():
    files = sorted(file for folder in _FOLDERS for file in (ROOT / folder).rglob("*.py"))
    return list(dict.fromkeys(message for file in files for message in messages_in(file.read_bytes())))


def update(path, messages):
    """Drops what is no longer said and adds what is new, empty, at the end. The other lines stay as they are."""
    catalogue = polib.pofile(path.read_text(encoding="utf-8"), encoding="utf-8", wrapwidth=0)
    forms = int(catalogue.metadata["Plural-Forms"].partition("nplurals=")[2][0])
    new = dict.fromkeys(messages, True)
    catalogue[:] = [
        entry for entry in catalogue if not entry.obsolete and new.pop((entry.msgid, entry.msgid_plural), 0)
    ]
    for singular, plural in new:
        empty = {"msgid_plural": plural, "msgstr_plural": dict.fromkeys(range(forms), "")} if plural else {}
        catalogue.append(polib.POEntry(msgid=singular, **empty))
    path.write_text(str(catalogue), encoding="utf-8", newline="\n")
    return len(catalogue.untranslated_entries())


if __name__ == "__main__":
    for path in sorted((ROOT / "plugin" / "locale").glob("*.po")):
        print(f"{path.name}: {update(path, source_messages())} to translate")
