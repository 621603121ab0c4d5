"""Move the inner nodes of poor triangles to where the worst angle round them is greatest."""

import numpy as np
from scipy.sparse import csr_array

from tideslick.arrays import Floats, Ints
from tideslick.mesh.quality import least_angles

POOR = 33.0  # degrees
SWEEPS = 4
_TURNS = np.exp(2j * np.pi * np.arange(12) / 12)
_STEPS = np.r_[0, np.outer((0.03, 0.08, 0.16, 0.3), _TURNS).ravel()]
TRIALS = np.column_stack([_STEPS.real, _STEPS.imag])  # in local edge lengths


def improve(points: Floats, triangles: Ints, fixed: int) -> Floats:
    """Better positions. The first `fixed` nodes, on the outline, stay."""
    points = points.copy()
    owner = np.repeat(np.arange(len(triangles)), 3)
    around = csr_array((np.ones(len(owner)), (triangles.ravel(), owner)))
    for _ in range(SWEEPS):
        nodes = np.unique(triangles[least_angles(points[triangles]) < POOR])
        for node in nodes[nodes >= fixed]:
            star = triangles[around.indices[around.indptr[node] : around.indptr[node + 1]]]
            reach = np.linalg.norm(points[star[star != node]] - points[node], axis=1).mean()
            trials = points[node] + reach * TRIALS
            corners = np.where((star == node)[..., None], trials[:, None, None], points[star])
            points[node] = trials[least_angles(corners).min(axis=1).argmax()]
    return points
