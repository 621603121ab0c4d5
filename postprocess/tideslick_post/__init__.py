"""Maps, reports and GIS exports, drawn from output files alone."""
