"""Meetings and collisions along a straight leg."""

from dataclasses import dataclass

import numpy as np

from tideslick.arrays import Floats
from tideslick.risk.encounters.give_way import GiveWayFailure
from tideslick.risk.encounters.lanes import lateral_overlap
from tideslick.risk.encounters.speeds import faster_pairs, mean_slowness
from tideslick.risk.encounters.traffic import Leg

SITUATIONS = ("head_on", "overtaking", "overtaken")


@dataclass(frozen=True, eq=False)
class Meetings:
    """Arrays have the axes (direction, situation, own class, other class)."""

    flow: Floats
    """Ships a second by direction and own class, shaped to multiply the others."""
    ships_met: Floats
    """In one transit."""
    overlap: Floats
    """The chance that a ship met is on a collision course."""

    def rate(self, chance: Floats | float = 1.0) -> Floats:
        """Head-on and overtaking events a second, each pair of ships counted once."""
        head_on, overtaking, _ = (self.flow * self.ships_met * chance).sum(axis=(0, 2, 3))
        return np.array([head_on / 2, overtaking])

    def collision_chance(self, failure: GiveWayFailure) -> Floats:
        """P_e P_c: the chance of colliding with one ship met."""
        return self.overlap * np.stack([failure.head_on, failure.overtaking, failure.overtaking.T])

    def risk_per_transit(self, failure: GiveWayFailure) -> float:
        """1 − Π (1 − P_e P_c)ⁿ, averaged over classes and directions. A collision counts for both ships."""
        chance = np.minimum(self.collision_chance(failure), 1 - np.finfo(float).eps)
        log_safe = (self.ships_met * np.log1p(-chance)).sum(axis=(1, 3), keepdims=True)
        return float(np.average(-np.expm1(log_safe), weights=self.flow))


def meetings(leg: Leg) -> Meetings:
    """Ships met are q L E[1/V + 1/V′] head-on and q L E[(1/V′ − 1/V)⁺] overtaking, q being their flow."""
    fleet = leg.fleet
    slowness = mean_slowness(fleet)
    passing = faster_pairs(fleet, fleet)
    gain = passing.mean(1 / passing.other - 1 / passing.own)
    ships_met, overlap = [], []
    for own, opposite in ((0, 1), (1, 0)):
        oncoming, following = (leg.flows[way] * fleet.share * leg.length for way in (opposite, own))
        ships_met.append([oncoming * (slowness[:, None] + slowness), following * gain, following * gain.T])
        spread = leg.lane_spreads[own]
        same_lane = lateral_overlap(fleet, 0.0, spread, spread)
        across = lateral_overlap(fleet, leg.lane_separation, spread, leg.lane_spreads[opposite])
        overlap.append([across, same_lane, same_lane])
    flow = np.outer(leg.flows, fleet.share)[:, None, :, None]
    return Meetings(flow, np.array(ships_met), np.array(overlap))
