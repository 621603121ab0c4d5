"""Runs a tideslick flow problem in ANUGA, on the same mesh with the same friction and forcing."""

import time

import anuga
import numpy as np

from tideslick.arrays import Floats
from tideslick.hydro.drive import ramp
from tideslick.hydro.problem import FlowProblem, OpenBoundary

SETTINGS = [(algorithm, mode) for algorithm in ("DE0", "DE_ader2", "DE1") for mode in ("legacy", "unified")]
THREADS = 2


class Peer:
    """Level boundaries only, each at its mean along the boundary; Manning friction; no wind."""

    def __init__(self, problem: FlowProblem, algorithm: str, mode: str) -> None:
        mesh = problem.mesh
        tags = np.full(len(mesh.edges), "wall", dtype=object)
        for boundary in problem.boundaries:
            tags[mesh.boundary_edges(boundary.name)] = boundary.name
        outline = {
            (t, k): tags[mesh.triangle_edges[t, k]] for t, k in np.argwhere(mesh.neighbours < 0).tolist()
        }
        anuga.set_omp_num_threads(THREADS, verbose=False)
        self.domain = domain = anuga.Domain(mesh.points - mesh.points.min(axis=0), mesh.triangles, outline)
        domain.set_flow_algorithm(algorithm)
        domain.set_store(False)
        fields = {"elevation": -mesh.depth, "friction": problem.friction, "stage": problem.initial_level}
        fields["xmomentum"] = problem.initial_east * (mesh.depth + problem.initial_level)
        fields["ymomentum"] = problem.initial_north * (mesh.depth + problem.initial_level)
        for name, values in fields.items():
            on_triangles = np.broadcast_to(values, mesh.x.shape)[mesh.triangles].mean(axis=1)
            domain.set_quantity(name, on_triangles, location="centroids")
        conditions = {boundary.name: self._held(problem, boundary) for boundary in problem.boundaries}
        domain.set_boundary({"wall": anuga.Reflective_boundary(domain), **conditions})
        domain.set_compute_mode(mode)

    def _held(self, problem: FlowProblem, boundary: OpenBoundary) -> object:
        # Tabulated, so that the peer's many steps do not pay for our NumPy calls.
        times = np.arange(-problem.spin_up, 3 * 86400, 10.0)
        levels = (boundary.signal.at(times).mean(axis=1) * ramp(times, problem.spin_up)).tolist()

        def level(t: float) -> float:
            row, share = divmod(t / 10.0, 1)
            return levels[int(row)] * (1 - share) + levels[int(row) + 1] * share

        return anuga.Transmissive_n_momentum_zero_t_momentum_set_stage_boundary(self.domain, level)

    def advance(self, seconds: float) -> float:
        """Returns the wall time taken."""
        began = time.perf_counter()
        for _ in self.domain.evolve(yieldstep=seconds, duration=seconds):
            pass
        return time.perf_counter() - began

    @property
    def level(self) -> Floats:
        """On triangles."""
        return np.array(self.domain.quantities["stage"].centroid_values)
