"""Post-installed bars, bonded into drilled holes."""

from ...checks.text import Text
from ..pack import Pack

pack = Pack("bonded", Text("Post-installed bonded bars"))
