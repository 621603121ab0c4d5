"""The pollution-prevention index E, against the reference double hulls of Table 7.1."""

from typing import NamedTuple

import numpy as np


class Rating(NamedTuple):
    """P0, and the mean and extreme outflow as fractions of the cargo."""

    p0: float
    om: float
    oe: float


REFERENCE_DESIGNS = {  # by deadweight in kilograms; survivability not considered
    5_000e3: Rating(0.81, 0.013, 0.098),
    60_000e3: Rating(0.81, 0.012, 0.089),
    150_000e3: Rating(0.79, 0.014, 0.101),
    283_000e3: Rating(0.77, 0.012, 0.077),
}


def reference_for(deadweight: float) -> Rating:
    """Linear between the designs and constant beyond them; the resolution gives no rule."""
    columns = zip(*REFERENCE_DESIGNS.values(), strict=True)
    return Rating(*(float(np.interp(deadweight, list(REFERENCE_DESIGNS), column)) for column in columns))


def pollution_prevention_index(ship: Rating, reference: Rating) -> float:
    """Equation 4.2: at least 1 for a design that protects as well as the reference."""
    return (
        0.5 * ship.p0 / reference.p0
        + 0.4 * (0.01 + reference.om) / (0.01 + ship.om)
        + 0.1 * (0.025 + reference.oe) / (0.025 + ship.oe)
    )
