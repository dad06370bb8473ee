"""Walls of insulated formwork blocks."""

from ...checks.text import Text
from ..pack import Pack

pack = Pack("block-walls", Text("Lammi block walls"))
pack.calculators["block-squash-load"] = "block_walls.axial:squash_formula"
