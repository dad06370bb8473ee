"""The checks on a composite beam. `design.checks` has what each gathers and calls."""

from __future__ import annotations

from typing import Any

from ...checks.connectors.sources import EN4, dissertation
from ...checks.source import Basis
from ...checks.text import Text
from ..bonded.vocabulary import SEISMIC
from ..detailing.beam import CANTILEVER
from ..finding import Outcome
from ..forces.keys import AXIS_REVERSED, LINE_LOAD, LINE_LOADS
from ..keys import Key
from ..strength.service_inputs import SPAN_RATIO
from ..vocabulary import CONCRETE, FYD, PRODUCT, STEEL
from . import vocabulary as keys
from .pack import MOMENT, ON_DECK, SOLID, pack
from .subjects import CompositeBeam


def _rule(
    id: str,
    calculator: str,
    source: Text,
    title: Text,
    explains: Text,
    *needs: Key[Any],
    basis: Basis = Basis.PUBLISHED,
) -> None:
    @pack.rule(
        id,
        title=title,
        explains=explains,
        source=source,
        basis=basis,
        needs=needs,
        calculator=f"connectors.{calculator}",
    )
    def judge(beam: CompositeBeam) -> Outcome:
        return beam.judge(id)


_LIMITS = dissertation("§3.1")
_SECTION = (keys.GRADE, keys.STEEL_STRENGTH, CONCRETE, keys.SLAB_STRENGTH, keys.NARROW)

_rule(
    SOLID,
    "resistance:solid_resistance",
    dissertation("§3.4.3"),
    pack.blockers[SOLID],
    Text(
        "P_0 is 26, 26, 28, 30 and 30 kN for X-HVB 80, 95, 110, 125 and 140, in cast-in-place concrete from C20/25 to "
        "C50/60 on a flange of 8 mm or more. Headed studs and other connectors are not verified."
    ),
    *(PRODUCT, keys.TYPE, keys.SPACING, keys.PER_ROW, CONCRETE),
)
_rule(
    ON_DECK,
    "resistance:deck_reduction",
    dissertation("§2.3, §3.5.3"),
    pack.blockers[ON_DECK],
    Text(
        "P_Rd = k·P_0 by the selected method, with the other four beside it. It needs h_p ≤ 80 mm, at most three "
        "connectors in a rib, and ribs within 15° of square or parallel. konrad warns outside the range of its tests."
    ),
    *(*keys.DECK_KEYS, keys.METHOD, keys.POSITION, keys.ORIENTATION),
)
_rule(
    "connector-ductility",
    "resistance:ductility",
    dissertation("§2.4, §3.6"),
    Text("Ductility of the connectors"),
    Text(
        "Connectors up to 125 mm are ductile in a solid slab, in ribs with b_0/h_p ≥ 2.35 and, with a warning, in ribs "
        "with bars. The beam is checked plastically if all are ductile, else elastically."
    ),
    keys.RIB_BARS,
    basis=Basis.OWN,
)
_rule(
    "connector-cover",
    "detailing:cover",
    _LIMITS,
    Text("Concrete over the connectors"),
    Text("The slab reaches at least 20 mm above a connector's nominal height. Types 80 and 110 only warn."),
)
_rule(
    "connector-deck-height",
    "detailing:deck_height",
    _LIMITS,
    Text("Height of the deck"),
    Text("The ribs are at most 80 mm high, and less for low connectors and narrow ribs. Types 80 and 110 only warn."),
)
_rule(
    "connector-projection",
    "detailing:projection",
    dissertation("§1.2, §3.1"),
    Text("Projection of the connectors above the deck"),
    Text("A connector stands at least 35 mm above the deck."),
)
_rule(
    "connector-flange-thickness",
    "detailing:flange_thickness",
    _LIMITS,
    Text("Flange under the nails"),
    Text("The flange is at least 8 mm thick, with a tensile strength of at least 350 MPa."),
    keys.GRADE,
)
_rule(
    "connector-sheet-thickness",
    "detailing:sheet_thickness",
    _LIMITS,
    Text("Sheet under the connectors"),
    Text(
        "The sheet is at most 2 mm thick under types up to 110 and 1.5 mm under higher ones, with a tensile strength "
        "of at least 270 MPa. Types 80 and 110 only warn."
    ),
    *(keys.SHEET, keys.SHEET_STRENGTH),
)
_rule(
    "connector-flange-width",
    "detailing:flange_width",
    dissertation("§4.4"),
    Text("Width of the flange"),
    Text(
        "A foot stays 20 mm from the flange's edge. Two connectors in a rib need a flange of 110 mm on NS44, N57 and "
        "N60 laid wide, and of 210 mm on N57 and N60 laid narrow and on N75. Three warn, except on N60 laid wide."
    ),
    basis=Basis.GUESSED,
)
_rule(
    "connector-per-rib",
    "detailing:per_rib",
    dissertation("§4.4"),
    Text("Connectors in one rib"),
    Text("A rib holds at most three connectors. One with a stiffener should hold two or three, set evenly about it."),
)
_rule(
    "connector-orientation",
    "detailing:orientation",
    dissertation("§3.1, §4.4"),
    Text("Direction of the connectors' feet"),
    Text(
        "In transverse ribs with b_0/h_p < 1 the feet lie along the beam. Otherwise, on NS44, N57, N60 and N75, they "
        "should lie across it."
    ),
    keys.ORIENTATION,
)
_rule(
    "connector-rib-width",
    "detailing:rib_width",
    dissertation("§3.1, §3.6, §4.4"),
    Text("Width of the ribs"),
    Text(
        "A rib is at least 50 mm wide, and each foot stands on the flat of its trough. Ribs with b_0/h_p < 2.35 warn "
        "unless they hold bars."
    ),
    keys.RIB_BARS,
    basis=Basis.UNCONFIRMED,
)
_rule(
    "connector-spacing",
    "detailing:spacing",
    EN4.clause("6.6.5.5"),
    Text("Spacing of the connectors"),
    Text(
        "Rows are at most 6·H and 800 mm apart. It warns above 4·H or 600 mm and below 100 mm, and within a row below "
        "50 mm, or 100 mm where b_0/h_p < 1.8."
    ),
    basis=Basis.UNCONFIRMED,
)
_rule(
    "composite-connection-degree",
    "beam:connection_degree",
    EN4.clause("6.6.1.2"),
    Text("Degree of shear connection"),
    Text(
        "With ductile connectors, those between the greatest moment and the support on the weaker side carry at least "
        "the share η_min of the force of a full connection. The result gives the number needed per shear span."
    ),
    *(*_SECTION, SEISMIC),
    basis=Basis.RECALLED,
)
_rule(
    MOMENT,
    "beam:moment",
    dissertation("§2.4"),
    pack.blockers[MOMENT],
    Text(
        "For a simply supported, doubly symmetric I-beam in sagging. With ductile connectors the resistance lies "
        "between those of the steel and of the full connection; that needs class 1 or 2 and f_y ≤ 355 MPa. With "
        "others it is elastic, and an unpropped beam warns at best."
    ),
    *(LINE_LOAD, AXIS_REVERSED, *_SECTION, keys.PROPPED, CANTILEVER),
)
_rule(
    "composite-elastic-shear",
    "beam:elastic_shear",
    dissertation("§2.2"),
    Text("Elastic shear on the connectors"),
    Text("Where connectors are not ductile, each row carries the force that the slab gains along its segment."),
    *(LINE_LOAD, *_SECTION),
)
_rule(
    "composite-slab-shear",
    "beam:slab_shear",
    EN4.clause("6.6.6"),
    Text("Longitudinal shear in the slab"),
    Text("The struts and the crossing bars carry the connectors' force through an upright plane beside the beam."),
    *(keys.CROSS_BARS, CONCRETE, STEEL, FYD),
    basis=Basis.RECALLED,
)
_rule(
    "composite-deflection",
    "beam:deflection",
    dissertation("§2.4"),
    Text("Deflection of the composite beam"),
    Text(
        "The short-term deflection, with the slip of a partial connection, is at most L/250 unless another limit is "
        "given. Without a characteristic load the design load is taken."
    ),
    *(LINE_LOADS["characteristic"], LINE_LOAD, keys.PROPPED, SPAN_RATIO),
)

pack.calculators["connector-stiffness"] = "connectors.resistance:stiffness"
pack.calculators["connector-test-evaluation"] = "connectors.push_out:evaluation"
pack.calculators["composite-effective-width"] = "connectors.section:effective_width"
pack.expects(LINE_LOAD, classes=("IfcBeam",), having=keys.TYPE)
