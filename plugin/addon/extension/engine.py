"""Runs the installed `ifcrete` as a separate process. It writes into files that are polled, so nothing blocks."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from .wording import Refusal, Text

# Blender's own Python may be steered by these, and the engine's is another.
_NOT_INHERITED = ("PYTHONHOME", "PYTHONPATH")


@cache
def built() -> dict[str, Any]:
    """What `ifcrete addon` recorded: `engine`, `stamp`, `language` and `keys`."""
    return json.loads(Path(__file__).with_name("built.json").read_bytes())


def find_engine(preferred: str) -> str:
    """The preference may name the command, its Python or their environment's folder."""
    wanted = preferred or built()["engine"]
    folders = os.pathsep.join(os.path.join(wanted, inner) for inner in ("", "bin", "Scripts"))
    if found := shutil.which("ifcrete", path=folders) if os.path.isdir(wanted) else shutil.which(wanted):
        return found
    # A zip from a colleague's computer records a path that is not here.
    if not preferred and (found := shutil.which("ifcrete")):
        return found
    raise Refusal(
        Text(
            "Ifcrete was not found at {path}. Install it, then choose its `ifcrete` command in Preferences > Add-ons "
            "> Ifcrete.",
            path=wanted,
        )
    )


class Job:
    """One request. Its folder `scratch` lasts until `close`."""

    def __init__(self, engine: str, **request: object) -> None:
        self.engine = engine
        self.stage, self.share = Text("Starting"), 0.0
        self._heard: dict[str, Any] = {}
        self._read_to = 0
        self.scratch = Path(tempfile.mkdtemp(prefix="ifcrete-"))
        request |= {"stamp": built()["stamp"], "language": built()["language"]}
        (self.scratch / "request.json").write_text(json.dumps(request), encoding="ascii")
        module = ["-P", "-m", "ifcrete.plugin"] if Path(engine).name.lower().startswith("python") else []
        environment = {name: value for name, value in os.environ.items() if name not in _NOT_INHERITED}
        try:
            with (self.scratch / "out").open("wb") as out, (self.scratch / "err").open("wb") as err:
                self.process = subprocess.Popen(
                    [engine, *module, "addon-request", str(self.scratch / "request.json")],
                    stdin=subprocess.DEVNULL,
                    stdout=out,
                    stderr=err,
                    env=environment | {"PYTHONIOENCODING": "utf-8"},
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
        except OSError as error:
            shutil.rmtree(self.scratch, ignore_errors=True)
            raise Refusal(self._not_an_engine(error.strerror or str(error))) from None

    def poll(self) -> dict[str, Any] | None:
        """The answer, or None while the engine works. A run that gives none raises Refusal."""
        code = self.process.poll()
        self._listen()
        if code is None:
            return None
        if "stamp" not in self._heard:
            raise Refusal(self._not_an_engine(self._last_words(code)))
        if self._heard["stamp"] != built()["stamp"]:
            raise Refusal(
                Text(
                    "This add-on belongs to Ifcrete {ours}, but {path} is {theirs}. Run `ifcrete addon --out "
                    "ifcrete.zip` and install that file.",
                    ours=built()["stamp"],
                    path=self.engine,
                    theirs=self._heard["stamp"],
                )
            )
        if "error" in self._heard:
            raise Refusal(self._heard["error"])
        if "answer" not in self._heard:
            raise Refusal(
                Text(
                    "Ifcrete stopped before it had finished ({cause}). Run `ifcrete check` on the model in a terminal "
                    "to see more.",
                    cause=self._last_words(code),
                )
            )
        return self._heard["answer"]

    def wait(self, seconds: float) -> dict[str, Any]:
        """For a short request."""
        try:
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(seconds)
            if (answer := self.poll()) is None:
                raise Refusal(self._not_an_engine(Text("no answer in {n} s", n=seconds)))
            return answer
        finally:
            self.close()

    def close(self) -> None:
        """Ends the process, if it still runs."""
        self.process.kill()
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(5)
        shutil.rmtree(self.scratch, ignore_errors=True)

    def _listen(self) -> None:
        with (self.scratch / "out").open("rb") as out:
            out.seek(self._read_to)
            whole, newline, _ = out.read().rpartition(b"\n")
        self._read_to += len(whole) + len(newline)
        for line in whole.splitlines():
            if line.startswith(b"{"):
                with suppress(ValueError):
                    self._heard |= json.loads(line)
        self.stage, self.share = self._heard.get("stage", self.stage), self._heard.get("share", self.share)

    def _last_words(self, code: int) -> str:
        lines = (self.scratch / "err").read_text(encoding="utf-8", errors="replace").strip().splitlines()
        return lines[-1].removeprefix("ifcrete: ").rstrip(".")[:400] if lines else Text("exit code {n}", n=code)

    def _not_an_engine(self, cause: str) -> str:
        return Text(
            "{path} does not answer as Ifcrete {ours} does ({cause}). Install that version, or choose its `ifcrete` "
            "command in Preferences > Add-ons > Ifcrete.",
            path=self.engine,
            ours=built()["stamp"],
            cause=cause,
        )
