"""What the IDS asks of a block wall."""

from .pack import pack
from .vocabulary import AXIAL, WIND

_BLOCKS = ("EMH-350", "LL-400")

for key in (AXIAL, WIND):
    pack.expects(key, classes=("IfcWall",), material=_BLOCKS)
    pack.expects(key, classes=("IfcWall",), named=_BLOCKS)
