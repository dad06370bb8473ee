"""The ways in which work stops for a reason that the user can read."""

from .text import Text


class ReviewError(Exception):
    """The review cannot run. The message is one sentence that names the cause."""

    def __init__(self, text: Text) -> None:
        super().__init__(text.render())
        self.text = text


class BadValue(ValueError):
    """A value that a user wrote cannot be understood."""

    def __init__(self, text: Text) -> None:
        super().__init__(text.render())
        self.text = text


class Unverifiable(Exception):
    """One check cannot reach a verdict; the engine reports it as `not-verified` and goes on."""

    def __init__(self, reason: Text, *, missing: tuple[str, ...] = ()) -> None:
        super().__init__(reason.render())
        self.reason = reason
        self.missing = missing
