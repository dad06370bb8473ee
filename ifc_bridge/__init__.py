"""IFC in and out: reads files into a Structure, measures it, writes property sets and BCF."""
