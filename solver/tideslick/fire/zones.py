"""How far each level of heat reaches round a fire."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import PchipInterpolator

from tideslick.arrays import Floats
from tideslick.fire.flame import Flame
from tideslick.fire.radiation import Transmissivity, heat_flux

ANGLES = np.linspace(0.0, 180.0, 13)
DISTANCES = 56
RING_POINTS = 121


@dataclass(frozen=True, eq=False)
class HeatField:
    """Flux on one side of the wind's axis; the other side is its mirror image."""

    angles: Floats
    """Degrees from downwind."""
    distances: Floats
    """From the pool's centre, starting at its edge."""
    flux: Floats
    """W/m², shape (angles, distances)."""

    def reach(self, level: float) -> Floats:
        """The farthest distance to `level` at each angle; the pool's edge if the flux is less even there."""
        return np.array([self._reach_along(row, level) for row in self.flux])

    def outline(self, level: float) -> Floats:
        """The closed anticlockwise ring, shape (points, 2), with x downwind."""
        angles = np.linspace(-180.0, 180.0, RING_POINTS)
        radius = PchipInterpolator(self.angles, self.reach(level))(np.abs(angles))
        ring = radius[:, None] * np.column_stack([np.cos(np.radians(angles)), np.sin(np.radians(angles))])
        return np.vstack([ring[:-1], ring[0]])

    def _reach_along(self, flux: Floats, level: float) -> float:
        above = np.flatnonzero(flux[:-1] >= level)
        if not above.size:
            return float(self.distances[0])
        pair = [above[-1] + 1, above[-1]]
        log_flux = np.log(np.maximum(flux[pair], 1e-9))
        return float(np.exp(np.interp(np.log(level), log_flux, np.log(self.distances[pair]))))


def heat_field(flame: Flame, height: float, transmissivity: Transmissivity, faintest: float) -> HeatField:
    """The flux at `height` above the sea, out to where it is below `faintest` in every direction."""
    radius = flame.diameter / 2
    side_area = flame.diameter * (flame.length + radius)
    farthest = flame.length + 1.2 * np.sqrt(flame.emissive_power * side_area / (np.pi * faintest))
    distances = radius + np.geomspace(0.002 * radius, farthest, DISTANCES)
    angles = np.radians(ANGLES)[:, None]
    points = np.stack(np.broadcast_arrays(distances * np.cos(angles), distances * np.sin(angles), height), -1)
    flux = heat_flux(flame, points.reshape(-1, 3), transmissivity)
    return HeatField(ANGLES, distances, flux.reshape(len(ANGLES), DISTANCES))
