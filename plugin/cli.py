"""The `ifcrete` command."""

import gc
from importlib import import_module

from . import terminal
from .commands.frame import app
from .startup import tune_process

# In the order of the help.
for _module in ("check", "reference", "exchange", "addon"):
    import_module(f".commands.{_module}", __package__)


def main() -> None:
    terminal.tolerate_any_encoding()
    tune_process()
    try:
        app(prog_name="ifcrete")
    finally:
        # Spares the collection at the exit.
        gc.freeze()
