"""How the command ends, other than with 0."""

FAILED, COULD_NOT_RUN, INTERRUPTED = 1, 2, 130
