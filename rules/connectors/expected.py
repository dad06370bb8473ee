"""What the IDS asks of a beam that says it is composite. IDS cannot tell which beam a modelled connector stands on."""

from ..forces.keys import LINE_LOAD
from .pack import pack
from .vocabulary import TYPE

pack.expects(LINE_LOAD, classes=("IfcBeam",), having=TYPE)
