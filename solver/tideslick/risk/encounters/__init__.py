"""Collisions between ships in channels, at crossings and at bends."""
