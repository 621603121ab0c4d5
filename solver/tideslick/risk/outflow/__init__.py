"""Probabilistic oil outflow of a tanker, after IMO resolution MEPC.110(49)."""
