"""Shear dowels in movement joints."""

from ...checks.text import Text
from ..pack import Pack

pack = Pack("dowels", Text("Dowelled joints"))
