"""All that a separately installed pack of rules imports. These names keep working from one release to the next."""

from ..checks.calculation import Calculation
from ..checks.concrete.materials import Concrete, Exposure, Steel
from ..checks.errors import Unverifiable
from ..checks.schedule import Table
from ..checks.source import Document
from ..checks.term import Term, given, greatest, least, measured, sqrt
from ..checks.text import Text
from ..checks.units import KN, Mm, Mm2, MPa, Ratio
from ..checks.verdict import Status, Verdict
from ..rules.finding import Finding, Subject
from ..rules.keys import choice_key, flag_key, number_key
from ..rules.pack import Pack
from ..rules.parts import Member, Product, members, products
from ..rules.vocabulary import CONCRETE, COVER, EXPOSURE, STEEL

__all__ = [
    "CONCRETE",
    "COVER",
    "EXPOSURE",
    "KN",
    "STEEL",
    "Calculation",
    "Concrete",
    "Document",
    "Exposure",
    "Finding",
    "MPa",
    "Member",
    "Mm",
    "Mm2",
    "Pack",
    "Product",
    "Ratio",
    "Status",
    "Steel",
    "Subject",
    "Table",
    "Term",
    "Text",
    "Unverifiable",
    "Verdict",
    "choice_key",
    "flag_key",
    "given",
    "greatest",
    "least",
    "measured",
    "members",
    "number_key",
    "products",
    "sqrt",
]
