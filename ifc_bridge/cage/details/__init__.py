"""Single bars in their concrete: gaps, bends, link ends, laps and anchorages."""
