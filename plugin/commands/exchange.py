"""The commands that tell other programs what Ifcrete needs and gives."""
