"""The detailing pack, and the ids that stand for several of its rules at once."""

from ...checks.text import Text
from .old_work import NewWorkPack

NO_BARS = "bars-not-modelled"
UNREAD = "element-not-read"
SHAPE = "member-not-understood"
DESIGN_INPUT = "design-input-missing"

pack = NewWorkPack(
    "detailing",
    Text("Detailing of reinforcement"),
    blockers={
        NO_BARS: Text("The member's reinforcement is not in the model"),
        UNREAD: Text("A shape could not be read"),
        SHAPE: Text("The member's shape or supports are outside what the rules can measure"),
        DESIGN_INPUT: Text("Rules that wait for forces or design intent"),
    },
)
