"""The damage statistics of paragraph 5.2. Every variable is a fraction of a dimension of the hull."""

from dataclasses import dataclass

import numpy as np

from tideslick.arrays import Floats


@dataclass(frozen=True)
class Density:
    """A piecewise-linear probability density, scaled so that its area is exactly one."""

    knots: tuple[float, ...]
    lines: tuple[tuple[float, float], ...]
    """Intercept and slope between each knot and the next."""

    def pdf(self, value: Floats) -> Floats:
        """The density, for values between the first knot and the last."""
        piece = np.searchsorted(self.knots[1:-1], value)
        intercept, slope = np.array(self.lines).T
        return (intercept[piece] + slope[piece] * value) / self._area(np.array(self.knots[-1]))

    def cdf(self, value: Floats) -> Floats:
        return self._area(value) / self._area(np.array(self.knots[-1]))

    def _area(self, value: Floats) -> Floats:
        area = np.zeros(np.shape(value))
        for start, stop, (intercept, slope) in zip(self.knots, self.knots[1:], self.lines, strict=False):
            end = np.clip(value, start, stop)
            area += (end - start) * (intercept + slope * (end + start) / 2)
        return area


SIDE_POSITION = Density((0, 1), ((1, 0),))  # fs1
SIDE_LENGTH = Density((0, 0.1, 0.2, 0.3), ((11.95, -84.5), (6.65, -31.5), (0.35, 0)))  # fs2
SIDE_PENETRATION = Density((0, 0.05, 0.1, 0.3), ((24.96, -399.2), (9.44, -88.8), (0.56, 0)))  # fs3
SIDE_HEIGHT = Density((0, 0.3, 1), ((3.83, -11.1), (0.5, 0)))  # fs4
SIDE_ELEVATION = Density((0, 0.25, 0.5, 1), ((0, 1), (-1, 5), (1.5, 0)))  # fs5

BOTTOM_POSITION = Density((0, 0.5, 1), ((0.2, 0.8), (-1.4, 4)))  # fb1
BOTTOM_LENGTH = Density((0, 0.3, 0.8), ((4.5, -40 / 3), (0.5, 0)))  # fb2
BOTTOM_PENETRATION = Density((0, 0.1, 0.3), ((14.5, -134), (1.1, 0)))  # fb3
BOTTOM_WIDTH = Density((0, 0.3, 0.9, 1), ((4, -12), (0.4, 0), (-10.4, 12)))  # fb4
BOTTOM_OFFSET = Density((0, 1), ((1, 0),))  # fb5
