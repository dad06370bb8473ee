"""The strength pack. It judges the same subjects as the detailing pack, and shares what is measured on them."""

from ...checks.text import Text
from ..detailing.subjects import members
from .forces_reading import LoadedPack

NO_FORCES = "member-capacity"
NO_SERVICE_FORCES = "service-forces-missing"

pack = LoadedPack(
    "strength",
    Text("Strength and serviceability"),
    blockers={
        NO_FORCES: Text("What the member can carry; no forces are given for it"),
        NO_SERVICE_FORCES: Text("Cracking, stresses and deflection wait for service forces"),
    },
)
pack.subjects(members)
