"""Members as they resist forces: sections, webs and perimeters with the steel that is anchored there."""
