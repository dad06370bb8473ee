"""What the IDS asks of a bar that names its mortar."""

from .pack import pack
from .vocabulary import MORTAR, TEMPERATURE

pack.expects(TEMPERATURE, classes=("IfcReinforcingBar",), having=MORTAR)
