"""Pool fires and the heat that they radiate."""
