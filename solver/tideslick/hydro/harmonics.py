"""Harmonic analysis by least squares, gathered as the run goes so that no series is kept."""

from dataclasses import dataclass

import numpy as np

from tideslick.arrays import Floats
from tideslick.hydro.flow import Snapshot


@dataclass(frozen=True, eq=False)
class Ellipses:
    """The current of one constituent traces an ellipse. Angles are in radians."""

    major: Floats
    minor: Floats
    """Positive where the current turns anticlockwise."""
    inclination: Floats
    """Of the major axis, anticlockwise from east, 0 to π."""
    phase: Floats
    """The lag of the greatest current in that direction."""


class HarmonicFit:
    """A mean and waves of given frequencies, fitted to level, east and north current at every node."""

    def __init__(self, frequencies: Floats, nodes: int) -> None:
        self.frequencies = frequencies
        terms = 1 + 2 * len(frequencies)
        self.normal = np.zeros((terms, terms))
        self.sums = np.zeros((terms, 3, nodes))

    def add(self, time: float, now: Snapshot) -> None:
        terms = np.concatenate([[1.0], np.cos(self.frequencies * time), np.sin(self.frequencies * time)])
        values = np.stack([now.level, now.east, now.north])
        self.normal += np.outer(terms, terms)
        for row, term in zip(self.sums, terms, strict=True):
            row += term * values

    def solve(self) -> tuple[Floats, np.ndarray]:
        """Means (3, nodes), and A e^(i lag) (waves, 3, nodes). NaN at nodes that were ever dry."""
        fitted = np.tensordot(np.linalg.inv(self.normal), self.sums, axes=1)
        fitted[:, :, np.isnan(self.sums[0, 0])] = np.nan
        cosine, sine = np.split(fitted[1:], 2)
        return fitted[0], cosine + 1j * sine


def ellipses(east: np.ndarray, north: np.ndarray) -> Ellipses:
    """From A e^(i lag) of each component, by splitting the current into two that turn opposite ways."""
    anticlockwise, clockwise = (east.conj() + 1j * north.conj()) / 2, (east + 1j * north) / 2
    inclination = (np.angle(anticlockwise) + np.angle(clockwise)) / 2 % np.pi
    return Ellipses(
        major=np.abs(anticlockwise) + np.abs(clockwise),
        minor=np.abs(anticlockwise) - np.abs(clockwise),
        inclination=inclination,
        phase=np.angle(east * np.cos(inclination) + north * np.sin(inclination)),
    )
