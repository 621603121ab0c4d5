"""How likely accidents are, and how much they spill."""
