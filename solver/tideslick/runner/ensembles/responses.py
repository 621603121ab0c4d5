"""The current that a steady wind adds to the tide: solved for a few winds, and interpolated for the rest."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from tideslick.arrays import Floats
from tideslick.errors import RunError
from tideslick.forcing.currents import Currents
from tideslick.forcing.wind import Wind
from tideslick.hydro.diagnosis import Unstable
from tideslick.hydro.flow import Flow
from tideslick.runner import flow_notes
from tideslick.runner.flow_job import FlowJob

ONE_TIDE = 12.42 * 3600

Vectors = NDArray[np.complex64]


@dataclass(frozen=True, eq=False)
class Responses:
    speeds: Floats
    """Ascending, in m/s."""
    currents: Vectors
    """east + i north, shape (speeds, directions, nodes), for winds evenly spaced clockwise from north."""

    def at(self, speed: float, bearing: float) -> Vectors:
        """Exact if the current is linear in speed² × the wind's direction vector."""
        count = self.currents.shape[1]
        sector = 2 * np.pi / count
        turns, past = divmod(np.radians(bearing), sector)
        left, right = self.currents[:, int(turns) % count], self.currents[:, int(turns + 1) % count]
        by_speed = (np.sin(sector - past) * left + np.sin(past) * right) / np.sin(sector)
        by_speed, squares = np.vstack([0 * by_speed[:1], by_speed]), np.append(0, self.speeds**2)
        k = int(np.clip(np.searchsorted(squares, speed**2), 1, len(self.speeds)))
        share = (speed**2 - squares[k - 1]) / (squares[k] - squares[k - 1])
        return ((1 - share) * by_speed[k - 1] + share * by_speed[k]).astype(np.complex64)


def response_winds(speeds: Floats, directions: int) -> list[tuple[float, float]]:
    return [(float(speed), 360 * k / directions) for speed in speeds for k in range(directions)]


def mean_in_wind(job: FlowJob, wind: tuple[float, float]) -> Vectors:
    """The mean current over the run's first tide, with a wind that has blown since the spin-up began."""
    flow = Flow(replace(job.problem, wind=Wind.steady(*wind)), job.step)
    total = np.zeros(len(job.problem.mesh.x), dtype=complex)
    try:
        flow.advance(flow.spin_up_steps)
        for _ in range(_samples(job)):
            flow.advance(job.steps_per_sample)
            now = flow.snapshot()
            total += now.east + 1j * now.north
    except Unstable as failure:
        raise RunError(
            f"the flow went unstable at {flow_notes.place(job.problem.mesh, failure.node)} in a wind of "
            f"{wind[0]:.3g} m/s from {wind[1]:.0f}°: {failure.cause}"
        ) from None
    return (total / _samples(job)).astype(np.complex64)


def mean_in_calm(job: FlowJob, tide: Currents) -> Vectors:
    """The same mean, from the run that has been made without wind."""
    records = slice(1, _samples(job) + 1)
    return (tide.east[records] + 1j * tide.north[records]).mean(axis=0).astype(np.complex64)


def _samples(job: FlowJob) -> int:
    return min(max(round(ONE_TIDE / (job.step * job.steps_per_sample)), 1), job.samples)
