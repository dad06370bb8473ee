"""Every word of the page. A value such as `"{n}"` leaves its place for the script to fill."""

from __future__ import annotations

from gettext import NullTranslations

from ...checks.text import Text
from ...checks.verdict import Status
from ...ifc_bridge.writing.standing import STATE_WORDS, STATUS_WORDS
from .listing import HEADINGS

_WORDS = {
    **HEADINGS,
    "title": Text("Ifcrete review"),
    "findings": Text("Findings"),
    "warning": STATUS_WORDS[Status.WARN],
    "gravest": Text("The gravest failures"),
    "quantities": Text("Quantities"),
    "overview": Text("Overview"),
    "unread": Text("Not read, and so not checked"),
    "wanted": Text("Inputs that would decide more"),
    "notices": Text("Notices"),
    "more": Text("Show more"),
    "caution": Text("Ifcrete assists an engineer's review; it does not replace it."),
    "noScript": Text("The 3D view, the drawings and the sheets of sound or unverified results need JavaScript."),
    "noWebgl": Text("This browser cannot show the 3D view: it has no WebGL 2. The rest of the report works."),
    # Filters
    "search": Text("Search"),
    "anySystem": Text("All systems"),
    "anyStorey": Text("All storeys"),
    "anyState": Text("New and old"),
    "listed": Text("Listed: {n} of {total}", n="{n}", total="{total}"),
    "clear": Text("Clear the filters"),
    # The 3D view
    "view": Text("3D view"),
    "whole": Text("Whole model"),
    "seeThrough": Text("See through"),
    "gestures": Text("Drag or arrow keys: turn. With Shift: move. Wheel, + and −: zoom."),
    "unjudged": Text("No result"),
    # A finding
    "previous": Text("Previous"),
    "next": Text("Next"),
    "remedy": Text("Remedy"),
    "utilisation": Text("Utilisation"),
    "calculation": Text("Calculation"),
    "governs": Text("Governs:"),
    "atFault": Text("At fault:"),
    "elements": Text("Elements"),
    "host": Text("Lies in:"),
    "lacks": Text("Missing:"),
    "blocks": Text("Stands for:"),
    "alike": Text("The same calculation holds for:"),
    "section": Text("Section at {name}; dimensions in mm", name="{name}"),
    "plan": Text("Plan at {name}; dimensions in mm", name="{name}"),
    "lapsed": Text("Waiver lapsed"),
    # Between meetings
    "meeting": Text("Since the last meeting"),
    **STATE_WORDS,
    "assigned": Text("Assigned to:"),
    "due": Text("Due:"),
    # Print
    "print": Text("Print"),
    "printUrgent": Text("Summary, with the sheets of failures and warnings"),
    "printListed": Text("Summary, with the sheets of all listed results"),
    "filtered": Text("Filters:"),
    "sheetsLeft": Text("Sheets left out: {n}. Narrow the filters to print them.", n="{n}"),
    "checks": Text("Checks"),
    "checkedBy": Text("Checked by"),
    "approvedBy": Text("Approved by"),
    "date": Text("Date"),
    "signature": Text("Signature"),
}


def words_in(language: NullTranslations) -> dict[str, str]:
    return {name: text.render(language) for name, text in _WORDS.items()}
