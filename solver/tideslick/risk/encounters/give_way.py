"""The chance that ships on a collision course turn too late (Kuroda, Kita and Kono, section 3-2)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from tideslick.arrays import Floats
from tideslick.risk.encounters.lanes import collision_diameter
from tideslick.risk.encounters.speeds import all_pairs, faster_pairs
from tideslick.risk.encounters.traffic import Fleet

TURN = np.radians(15.0)
HEAD_ON_SCATTER = 437.0  # metres, of the distance at which giving way starts
OVERTAKING_SCATTER = 102.0


@dataclass(frozen=True, eq=False)
class GiveWayFailure:
    """Probabilities by (own class, other class)."""

    head_on: Floats
    overtaking: Floats


def give_way_failure(fleet: Fleet, shortest_start: float = 0.0) -> GiveWayFailure:
    """The chance that giving way starts between `shortest_start` and the critical distance.

    The paper counts from zero, and so takes the part of its normal law below zero for safe.
    """
    diameter = collision_diameter(fleet)[..., None, None]

    def too_late(critical: Floats, mean: Floats, scatter: float) -> Floats:
        return ndtr((critical - mean) / scatter) - ndtr((shortest_start - mean) / scatter)

    meeting = all_pairs(fleet, fleet)
    start = head_on_start(meeting.own, meeting.other)
    head_on = meeting.mean(too_late(head_on_critical_distance(diameter), start, HEAD_ON_SCATTER))

    passing = faster_pairs(fleet, fleet, np.cos(TURN))
    critical = overtaking_critical_distance(diameter, passing.own, passing.other)
    start = overtaking_start(fleet.give_way_size[:, None], fleet.give_way_size)[..., None, None]
    return GiveWayFailure(head_on, passing.mean(too_late(critical, start, OVERTAKING_SCATTER)))


def head_on_critical_distance(diameter: Floats) -> Floats:
    """l* = D / sin θ, when both ships turn by θ."""
    return diameter / np.sin(TURN)


def overtaking_critical_distance(diameter: Floats, speed: Floats, other_speed: Floats) -> Floats:
    """l* = D √(V² + V′² − 2 V V′ cos θ) / (V sin θ), when the overtaking ship alone turns."""
    sideways = speed * np.sin(TURN)
    return diameter * np.hypot(speed * np.cos(TURN) - other_speed, sideways) / sideways


def head_on_start(speed: Floats, other_speed: Floats) -> Floats:
    """The mean distance at which giving way starts; the regression is in metres a minute."""
    return -931.4 + 4.59 * 60 * (speed + other_speed)


def overtaking_start(size: Floats, overtaken_size: Floats) -> Floats:
    return 326.0 - 1.39 * size + 3.44 * overtaken_size
