"""Post-installed bars bonded with fischer injection mortars, after STO 36554501-041-2015."""
