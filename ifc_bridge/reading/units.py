"""The units of a file, from its project's unit assignment alone."""

from __future__ import annotations

import math
from contextlib import suppress

from .entities import MALFORMED, Entity, entities_in

_PREFIXES = {"GIGA": 1e9, "MEGA": 1e6, "KILO": 1e3, "HECTO": 1e2, "DECA": 1e1}
_PREFIXES |= {"DECI": 1e-1, "CENTI": 1e-2, "MILLI": 1e-3, "MICRO": 1e-6, "NANO": 1e-9}
_POWERS = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}
_UNIT_OF_MEASURE = {
    "IfcLengthMeasure": "LENGTHUNIT",
    "IfcPositiveLengthMeasure": "LENGTHUNIT",
    "IfcNonNegativeLengthMeasure": "LENGTHUNIT",
    "IfcAreaMeasure": "AREAUNIT",
    "IfcForceMeasure": "FORCEUNIT",
    "IfcLinearForceMeasure": "LINEARFORCEUNIT",
    "IfcPlanarForceMeasure": "PLANARFORCEUNIT",
    "IfcPressureMeasure": "PRESSUREUNIT",
    "IfcTorqueMeasure": "TORQUEUNIT",
    "IfcPlaneAngleMeasure": "PLANEANGLEUNIT",
    "IfcPositivePlaneAngleMeasure": "PLANEANGLEUNIT",
}
# How a key may end, with the IFC units that can fill it and its size in SI units. Longer endings come first.
_KEY_ENDINGS = {
    "_kn_per_m2": (("PLANARFORCEUNIT", "PRESSUREUNIT"), 1e3),
    "_kn_per_m": (("LINEARFORCEUNIT",), 1e3),
    "_mm2_per_m": (("LENGTHUNIT",), 1e-6),
    "_knm": (("TORQUEUNIT",), 1e3),
    "_mpa": (("PRESSUREUNIT", "PLANARFORCEUNIT"), 1e6),
    "_mm2": (("AREAUNIT",), 1e-6),
    "_deg": (("PLANEANGLEUNIT",), math.pi / 180),
    "_kn": (("FORCEUNIT",), 1e3),
    "_mm": (("LENGTHUNIT",), 1e-3),
    "_m": (("LENGTHUNIT",), 1.0),
}


class Units:
    def __init__(self, project: Entity | None) -> None:
        self._si: dict[str, float] = {}
        lengths: set[float] = set()
        with suppress(*MALFORMED):
            for unit in entities_in(project.UnitsInContext.Units if project else ()):
                with suppress(*MALFORMED):
                    self._si.setdefault(unit[1], _si_size(unit))
                    lengths |= {round(_si_size(unit), 12)} if unit[1] == "LENGTHUNIT" else set()
        self.has_length = len(lengths) == 1
        self.millimetres = round(1000 * self._si.get("LENGTHUNIT", 1.0), 9)
        self.radians = self._si.get("PLANEANGLEUNIT", 1.0)

    def for_key(self, key: str, value: float, measure: str, unit: Entity | None = None) -> float | None:
        """A typed measure in the unit that ends the key's name. A plain number is in that unit already.

        None where the measure is of another kind, or the file does not say what its unit is.
        """
        kind = _UNIT_OF_MEASURE.get(measure)
        if unit is not None:
            with suppress(*MALFORMED):
                kind = unit[1]
        ending = next((ending for ending in _KEY_ENDINGS if key.strip().lower().endswith(ending)), None)
        if kind is None or ending is None:
            return value
        kinds, size = _KEY_ENDINGS[ending]
        try:
            si = self._si[kind] if unit is None else _si_size(unit)
        except MALFORMED:
            return None
        return float(f"{value * si / size:.12g}") if kind in kinds else None


def _si_size(unit: Entity) -> float:
    if unit.is_a("IfcSIUnit"):
        size = (_PREFIXES[unit.Prefix] if unit.Prefix else 1.0) ** _POWERS.get(unit.Name, 1)
        size /= 1000 if unit.Name == "GRAM" else 1
    elif unit.is_a("IfcDerivedUnit"):
        size = math.prod(_si_size(element.Unit) ** element.Exponent for element in unit.Elements)
    else:
        size = unit.ConversionFactor.ValueComponent[0] * _si_size(unit.ConversionFactor.UnitComponent)
    if not 0 < size < math.inf:
        raise ValueError(size)
    return size
