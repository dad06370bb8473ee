"""The commands for the Blender add-on."""
