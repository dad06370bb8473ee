"""The rules for reinforced members under bending and axial force."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ...checks.concrete.bending import analysis, creep, design, properties, slender, typed
from ...checks.concrete.profile import clause
from ...checks.errors import Unverifiable
from ...checks.source import Basis
from ...checks.text import Text
from ..detailing.beam import Beam
from ..detailing.linear import LinearMember
from ..detailing.plates import PlateMember
from ..detailing.slab import Slab
from ..detailing.subjects import ConcreteMember
from ..finding import Finding
from . import bending_ductility as ductility
from . import bending_members as lines
from . import bending_plates as plates
from .actions import line_forces, plate_forces
from .bending_keys import DETERMINATE, REDISTRIBUTION
from .bending_steels import SECTION_KEYS
from .bending_strips import PlateLoading
from .bending_struts import STRUT_KEYS, Storey, over_restraints, restraint_known, storeys_of
from .bending_walls import WallStorey, wall_storeys
from .pack import pack

pack.calculators |= {
    "concrete-properties": properties.concrete_properties,
    "creep-coefficient": creep.creep_coefficient,
    "shrinkage-strain": creep.shrinkage_strain,
    "effective-flange-width": analysis.effective_flange_width,
    "effective-span": analysis.effective_span,
    "imperfection": analysis.imperfection,
    "rc-bending-design": design.bending_design,
    "rc-symmetric-design": typed.symmetric_design,
    "rc-block-resistance": design.block_resistance,
    "rc-block-design": design.block_design,
}


@pack.rule(
    "rc-axial-bending",
    title=Text("Bending with axial force"),
    explains=Text(
        "Each row's moment is within what its section resists at that axial force, by strain compatibility on the "
        "real outline, with the effective flange. A bar that ends within its anchorage length counts in proportion. A "
        "moment inside a support that is cast with the member is taken at its face. Columns, piles and walls carry "
        "their least eccentricity. A plate is checked per metre along both directions of its bars, with the twisting "
        "moment shared between them."
    ),
    source=clause(en="6.1", ntp="7.1.2-7.1.6"),
    needs=SECTION_KEYS,
    calculator=typed.axial_bending,
)
def axial_bending(member: ConcreteMember) -> Iterator[Finding | None]:
    if isinstance(member, LinearMember):
        yield from lines.about_each_axis(lines.loading_of(member))
    elif isinstance(member, PlateMember):
        yield plates.in_bending(PlateLoading.of(member))
    elif member.construction != "plain" and (line_forces(member) or plate_forces(member)):
        raise Unverifiable(
            Text("Forces are given, but only reinforced beams, columns, piles, slabs and walls are covered.")
        )


@pack.rule(
    "rc-biaxial",
    title=Text("Bending about both axes"),
    explains=Text(
        "The neutral axis is turned until the resisting moment is parallel to the acting one, and the two are "
        "compared. A column is checked with its second-order moments too, and with the imperfection and the least "
        "eccentricity about one axis at a time."
    ),
    source=clause(en="5.8.9, 6.1"),
    needs=(*SECTION_KEYS, *STRUT_KEYS),
    calculator=typed.biaxial,
)
def biaxial(member: LinearMember) -> Iterator[Finding | None]:
    loading = lines.loading_of(member)
    yield lines.about_both_axes(loading)
    # Without an effective length, rc-second-order says that buckling is open.
    for storey in storeys_of(loading) if restraint_known(member) else ():
        yield over_restraints(member, storey.span, partial(storey.second_order, biaxial=True))


@pack.rule(
    "rc-tension",
    title=Text("Axial tension"),
    explains=Text("The anchored bars carry the tension at fyd. Its eccentricity is checked by rc-axial-bending."),
    source=clause(en="6.1", ntp="7.1.2.1"),
    needs=SECTION_KEYS,
    calculator=design.tension,
)
def tension(member: LinearMember | PlateMember) -> Finding | None:
    if isinstance(member, LinearMember):
        return lines.along_the_axis(lines.loading_of(member), tension=True)
    return plates.in_its_plane(PlateLoading.of(member), tension=True)


@pack.rule(
    "rc-axial-compression",
    title=Text("Axial compression"),
    explains=Text(
        "The concrete at fcd, and the bars at the stress of the strain ε_c2, carry the compression. This is an upper "
        "bound: rc-axial-bending adds the least eccentricity. In a plate, the struts of in-plane shear are checked too."
    ),
    source=clause(en="6.1(5)", ntp="7.1.2.2, 7.1.4"),
    needs=SECTION_KEYS,
    calculator=typed.axial_compression,
)
def axial_compression(member: LinearMember | PlateMember) -> Iterator[Finding | None]:
    if isinstance(member, LinearMember):
        yield lines.along_the_axis(lines.loading_of(member), tension=False)
    else:
        loading = PlateLoading.of(member)
        yield from (plates.in_its_plane(loading, tension=False), plates.in_its_struts(loading))


def _storeys(member: LinearMember | PlateMember) -> Iterator[Storey | WallStorey]:
    if isinstance(member, LinearMember):
        return storeys_of(lines.loading_of(member))
    return wall_storeys(PlateLoading.of(member))


@pack.rule(
    "rc-slenderness",
    title=Text("Whether second-order effects may be ignored"),
    explains=Text(
        "Up to λ_lim a compressed member's second-order effects are ignored; above it, rc-second-order adds them, so "
        "being slender is no fault. Bracing and end fixity are never assumed."
    ),
    source=clause(en="5.8.3"),
    basis=Basis.RECALLED,
    needs=(*SECTION_KEYS, *STRUT_KEYS),
    calculator=slender.slenderness,
)
def slenderness(member: LinearMember | PlateMember) -> Iterator[Finding | None]:
    return (over_restraints(member, storey.span, storey.slenderness) for storey in _storeys(member))


@pack.rule(
    "rc-second-order",
    title=Text("Buckling of compressed members"),
    explains=Text(
        "The section carries the moment with the imperfection and, if the member is slender, the second-order moment "
        "of the nominal curvature, about each axis in turn. The end moments are those of one case; where the moment "
        "does not run straight between them, its peak holds throughout. Without an effective length, or braced with "
        "end_restraint, there is no pass. A beam is a strut above a tenth of its concrete's strength, and a pile only "
        "where it is given an effective length."
    ),
    source=clause(en="5.8.8"),
    basis=Basis.RECALLED,
    needs=(*SECTION_KEYS, *STRUT_KEYS),
    calculator=slender.second_order,
)
def second_order(member: LinearMember | PlateMember) -> Iterator[Finding | None]:
    for storey in _storeys(member):
        yield over_restraints(member, storey.span, partial(storey.second_order, biaxial=False))


@pack.rule(
    "rc-neutral-axis-depth",
    title=Text("Ductility in bending"),
    explains=Text(
        "Where the moment peaks, x/d at failure is small enough for the steel to yield; in a continuous member it is "
        "at most 0.45, or 0.35 for strong concrete. A member with both sagging and hogging counts as continuous. A "
        "miss warns, as the strength is checked by rc-axial-bending."
    ),
    source=clause(en="5.6.3", ntp=Text("{document}, table {number}", document="(7.1)", number="B.2a")),
    needs=(*SECTION_KEYS, DETERMINATE),
    calculator=analysis.neutral_axis_depth,
)
def neutral_axis_depth(member: Beam | Slab) -> Iterator[Finding | None]:
    return ductility.neutral_axis_depths(member)


@pack.rule(
    "moment-redistribution",
    title=Text("Redistribution of moments"),
    explains=Text(
        "Where redistribution_ratio is given, the depth of the neutral axis at the hogging peaks, and the steel's "
        "ductility class, allow it."
    ),
    source=clause(en="5.5(4)"),
    basis=Basis.RECALLED,
    needs=(*SECTION_KEYS, REDISTRIBUTION),
    calculator=analysis.moment_redistribution,
)
def moment_redistribution(member: Beam | Slab) -> Iterator[Finding | None]:
    return ductility.redistributions(member)
