"""The `ifcrete` command. The supervising process gets no further than this module, so it imports late."""

import gc
import sys
from importlib import import_module
from typing import Any

# In the order of the help.
_COMMAND_MODULES = ("check", "reference", "exchange", "addon")
_READING_MODELS = ("check", "init", "demo", "addon-request")


def main() -> None:
    # A profiler, a debugger and a program that has loaded the libraries itself want the work done in their process.
    is_hosted = sys.getprofile() or sys.gettrace() or "numpy" in sys.modules
    if sys.argv[1:] and sys.argv[1] in _READING_MODELS and not is_hosted:
        try:
            from .supervisor import supervised
        except KeyboardInterrupt:
            sys.exit(130)
        if (code := supervised(run)) is not None:
            gc.freeze()
            sys.exit(code)
    run()


def run() -> None:
    """The command, in this process."""
    from . import terminal
    from .startup import tune_process

    terminal.tolerate_any_encoding()
    tune_process()
    try:
        _application()(prog_name="ifcrete")
    finally:
        # Spares the collection at the exit.
        gc.freeze()


def _application() -> Any:
    for module in _COMMAND_MODULES:
        import_module(f".commands.{module}", __package__)
    return import_module(".commands.frame", __package__).app


def __getattr__(name: str) -> Any:
    if name != "app":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return _application()
