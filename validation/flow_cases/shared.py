"""Irregular meshes and error norms for the closed-form cases."""

from dataclasses import replace

import numpy as np

from tideslick.arrays import Floats
from tideslick.mesh.core import Mesh


def roughen(mesh: Mesh, seed: int = 0) -> Mesh:
    """Shake the inner nodes, so that no result leans on a regular pattern. Depths stay with their nodes."""
    inner = ~np.isin(np.arange(len(mesh.x)), mesh.edges[mesh.outline_edges])
    shortest = np.linalg.norm(np.diff(mesh.points[mesh.edges], axis=1), axis=2).min()
    shift = np.random.default_rng(seed).uniform(-0.15, 0.15, (2, len(mesh.x))) * shortest * inner
    return replace(mesh, x=mesh.x + shift[0], y=mesh.y + shift[1])


def rms(mesh: Mesh, values: Floats) -> float:
    """Weighted by area."""
    return float(np.sqrt(np.average((np.abs(values) ** 2)[mesh.triangles].mean(axis=1), weights=mesh.areas)))


def order(sizes: list[int], errors: list[float]) -> float:
    """The slope of error against cell size, on logarithmic axes."""
    return float(-np.polyfit(np.log(sizes), np.log(errors), 1)[0])
