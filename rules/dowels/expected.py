"""What the IDS asks of a dowel. IDS cannot follow a dowel to its members, so it asks for the joint's keys here."""

from .pack import pack
from .vocabulary import LOAD_KEYS, WIDTH_KEYS

_CLASSES = ("IfcDiscreteAccessory", "IfcMechanicalFastener", "IfcFastener", "IfcBuildingElementProxy")

for keys in (LOAD_KEYS, WIDTH_KEYS):
    pack.expects(*keys, classes=(*_CLASSES, "IfcElementAssembly"), named=("HSD-CRET",))
