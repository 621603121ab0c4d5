"""Where across a channel ships sail, after Inoue as Kuroda, Kita and Kono quote him."""

import numpy as np
from scipy.special import ndtr

from tideslick.arrays import Floats
from tideslick.risk.encounters.traffic import Fleet

STANDARD_SHIP_LENGTH = 35.0


def lane_separation(width: float, marked_centreline: bool) -> float:
    """2aW, between the mean tracks of the two directions (Eq. 3.26)."""
    return 2 * (0.2 if marked_centreline else 0.1) * width


def lane_spread(width: float, flow: float, fleet: Fleet) -> float:
    """σ = −7.170 + 0.105 W + 2.168 Q_L (Eq. 3.27), Q_L being standard ships an hour in one direction."""
    standard_ships = 3600 * flow * float(fleet.share @ fleet.length) / STANDARD_SHIP_LENGTH
    return -7.170 + 0.105 * width + 2.168 * standard_ships


def collision_diameter(fleet: Fleet) -> Floats:
    """D = (B + B′)/2 for each pair of classes."""
    return (fleet.breadth[:, None] + fleet.breadth) / 2


def lateral_overlap(fleet: Fleet, separation: float, spread: float, other_spread: float) -> Floats:
    """The chance that two tracks are within D: Φ((D − δ)/S) − Φ((−D − δ)/S), with S² = σ² + σ′²."""
    diameter, joint_spread = collision_diameter(fleet), np.hypot(spread, other_spread)
    return ndtr((diameter - separation) / joint_spread) - ndtr((-diameter - separation) / joint_spread)
