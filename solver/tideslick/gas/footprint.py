"""Where a concentration field exceeds a level."""

import numpy as np

from tideslick.arrays import Floats


def last_crossing(positions: Floats, values: Floats, level: float) -> float | None:
    """The last position at which `values` reach `level`, linear between samples; None if they never do."""
    above = np.flatnonzero(values >= level)
    if not above.size:
        return None
    last = above[-1]
    if last == len(values) - 1:
        return float(positions[last])
    share = (values[last] - level) / (values[last] - values[last + 1])
    return float(positions[last] + share * (positions[last + 1] - positions[last]))


def outline(x: Floats, y: Floats, peak: Floats, level: float, reach: float) -> Floats:
    """The anticlockwise ring, shape (points, 2), round a field that is symmetric about y = 0.

    Its tip is put at `reach`, which the cloud knows more closely than the grid does.
    """
    half = y >= 0
    widths = np.array([last_crossing(y[half], column, level) or 0.0 for column in peak[half].T])
    inside = (widths > 0) & (x < reach)
    step = x[1] - x[0]
    if inside.any():
        along, across = x[inside], widths[inside]
    else:
        along, across = np.array([reach - step / 2]), np.array([step / 2])
    side = np.column_stack([along, across])
    return np.vstack([[reach, 0.0], side[::-1], [along[0] - step / 2, 0.0], side * (1, -1), [reach, 0.0]])
