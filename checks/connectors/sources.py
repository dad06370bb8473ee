"""The documents behind the method."""

from ..source import Document
from ..text import Text

EN4 = Document("EN 1994-1-1:2004")
SP63 = Document(Text("SP 63.13330.2018"))
DATA_SHEET = Text("Hilti X-HVB data sheet, 05/2016")


def dissertation(place: str) -> Text:
    return Text("Dissertation on angle shear connectors (NRU MGSU), {place}", place=place)
