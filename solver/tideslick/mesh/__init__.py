"""Triangular meshes: geometry, file formats and building."""
