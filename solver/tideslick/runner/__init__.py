"""Turns a checked case into output files."""
