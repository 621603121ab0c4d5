"""Build a mesh from a water polygon. All geometry here is on the plane, in metres."""
