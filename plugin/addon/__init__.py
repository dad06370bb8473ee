"""The Blender add-on. `extension/` runs inside Blender; the modules here pack it and answer its requests."""
