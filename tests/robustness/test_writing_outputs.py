"""Whatever stops the writing, and wherever, each output is whole."""

import errno
import os
import shutil
import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest
from ifcrete.checks.errors import ReviewError
from ifcrete.plugin import folder
from ifcrete.plugin.folder import write_all

OLD = {"a": b"old a", "b": b"old b"}
NEW = {"a": b"new a", "c": b"new c", "b": b"new b"}
KILLED_AT = f"""
import os, pathlib, sys
from ifcrete.plugin.folder import write_all
steps = int(sys.argv[2])
def count_down(event, _):
    global steps
    if event in ("open", "os.link", "os.rename", "os.remove") and (steps := steps - 1) < 0:
        os._exit(9)
sys.addaudithook(count_down)
write_all(pathlib.Path(sys.argv[1]), {NEW})
os._exit(0)
"""


def contents(out):
    return {path.name: path.read_bytes() for path in out.iterdir()}


def test_a_kill_at_any_step_leaves_each_output_old_or_new_and_the_next_run_tidies_up(tmp_path, monkeypatch):
    monkeypatch.setattr(folder, "_STALE", 60 if os.name == "posix" else -1)
    for step in count():
        write_all(tmp_path, OLD)
        assert set(contents(tmp_path)) <= set(NEW)
        code = subprocess.run([sys.executable, "-c", KILLED_AT, tmp_path, str(step)], check=False).returncode
        assert all(contents(tmp_path).get(name) in (OLD.get(name), NEW[name]) for name in NEW)
        (tmp_path / "c").unlink(missing_ok=True)
        if code != 9:
            break
    assert (code, step > 8) == (0, True)


@pytest.mark.parametrize("has_links", [True, False])
@pytest.mark.parametrize("stop", [KeyboardInterrupt(), OSError(errno.ENOSPC, "No space left on device")])
def test_ctrl_c_or_a_full_disk_at_any_step_leaves_the_old_outputs_alone(tmp_path, monkeypatch, stop, has_links):
    write_all(tmp_path, OLD)

    def failing(real):
        def call(*arguments, **options):
            real(*arguments, **options)
            if next(steps) == step:
                raise stop

        return call

    def no_link(*_, **__):
        raise OSError(errno.EPERM, "FAT has no links")

    for owner, name in ((Path, "write_bytes"), (os, "replace"), (shutil, "copy2")):
        monkeypatch.setattr(owner, name, failing(getattr(owner, name)))
    if not has_links:
        monkeypatch.setattr(os, "link", no_link)
    for step in range(6 if has_links else 8):  # noqa: B007
        steps = count()
        with pytest.raises((KeyboardInterrupt, ReviewError)) as raised:
            write_all(tmp_path, NEW)
        assert contents(tmp_path) == OLD
        assert raised.value is stop or "No space left" in str(raised.value)


def test_the_files_of_a_run_that_is_still_writing_and_those_of_the_user_are_not_swept(tmp_path):
    kept = {f".ifcrete-{os.getpid()}-0123abcd-0.new": b"", ".ifcrete-notes": b""}
    write_all(tmp_path, kept)
    write_all(tmp_path, OLD)
    assert contents(tmp_path) == kept | OLD
