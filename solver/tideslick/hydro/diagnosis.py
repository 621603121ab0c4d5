"""Where a run blew up, and the likely reason."""

import numpy as np

from tideslick.arrays import Floats
from tideslick.errors import RunError
from tideslick.hydro.problem import FlowProblem

NEAR = 4  # cells from an open boundary, within which it takes the blame
SHALLOW = 1.0  # m


class Unstable(RunError):
    """The run blew up, `time` seconds from the start, at the mesh's node `node`."""

    def __init__(self, time: float, node: int, cause: str) -> None:
        super().__init__(f"the flow went unstable at node {node + 1}, {time:.0f} s from the start: {cause}")
        self.time, self.node, self.cause = time, node, cause


def diagnose(problem: FlowProblem, step: float, time: float, speed: Floats, depth: Floats) -> Unstable:
    """From the speed and the water depth at each node when the run stopped."""
    mesh, node = problem.mesh, int(np.argmax(np.nan_to_num(speed, nan=np.inf)))
    around = (mesh.triangles == node).any(axis=1)
    size = float(np.sqrt(2 * mesh.areas[around].min()))
    shorter = f"try a time.step under {step / 2:.3g} s"
    distance = np.linalg.norm(mesh.points - mesh.points[node], axis=1)
    for boundary in problem.boundaries:
        if distance[mesh.boundaries[boundary.name]].min() < NEAR * size:
            remedy = f"check its values and units, spin up for longer, make it radiating, or {shorter}"
            return Unstable(time, node, f"likely the forcing of boundary {boundary.name!r}; {remedy}")
    if depth[mesh.triangles[around]].min() < SHALLOW:
        return Unstable(time, node, f"likely fast water on drying ground; add friction or {shorter}")
    return Unstable(time, node, f"likely a step too long for the {size:.3g} m cells there; {shorter}")
