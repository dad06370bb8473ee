"""Reads what a remedy proposes, as its user would."""

import re

from reviewing import result


def proposed(record, check, pattern, element=None):
    """The numbers that stand for # in a phrase of the check's remedy."""
    remedy = result(record, check, element).remedy
    found = re.search(re.escape(pattern).replace(r"\#", r"(\d+(?:\.\d+)?)"), remedy or "")
    assert found, remedy
    return [float(each) if "." in each else int(each) for each in found.groups()]


def alarms(record, name=None):
    return {r.check for r in record.results if r.status in ("fail", "warn") and name in (None, r.subject_name)}


def passes(record, *checks):
    return all(result(record, check).status == "pass" for check in checks)
