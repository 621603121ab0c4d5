"""Navigational risk R = I P_A S, and the criteria by which it is judged."""

from dataclasses import dataclass

import numpy as np

from tideslick.arrays import Floats
from tideslick.risk.safety.clearance import Clearance
from tideslick.risk.safety.fairway import Fairway, Sections
from tideslick.risk.safety.grounding import grounding_limits, kinetic_energy
from tideslick.risk.safety.machinery import breakdown_chance
from tideslick.risk.safety.navigation import straying_chance

CAUSES = ("straying", "breakdown", "touching_bottom")
TIDAL_LIMITS = {"accidents": 0.04, "serious_accidents": 0.004, "serious_risk": 0.07}  # a year
NON_TIDAL_LIMITS = {"accidents": 0.07, "serious_accidents": 0.007, "serious_risk": 0.07}


@dataclass(frozen=True, eq=False)
class Accidents:
    """Arrays have the shape (causes, ships, sections)."""

    passages: Floats
    chance: Floats
    """In one passage."""
    severity: Floats
    """S, the impact energy over the permissible energy. Above 1 an accident is serious."""

    @property
    def per_year(self) -> Floats:
        return self.passages * self.chance

    @property
    def risk(self) -> Floats:
        return self.per_year * self.severity

    def totals(self) -> dict[str, float]:
        """The yearly figures that have limits."""
        serious = self.severity > 1
        return {
            "accidents": float(self.per_year.sum()),
            "serious_accidents": float(self.per_year[serious].sum()),
            "serious_risk": float(self.risk[serious].sum()),
        }


def assess(fairway: Fairway) -> Accidents:
    """Every cause, in the order of CAUSES."""
    bank = bank_accidents(fairway, fairway.sections.width)
    bottom = bottom_accidents(fairway, fairway.sections.depth)
    return Accidents(
        bank.passages, np.vstack([bank.chance, bottom.chance]), np.vstack([bank.severity, bottom.severity])
    )


def bank_accidents(fairway: Fairway, width: Floats) -> Accidents:
    """P_A = 1 − P_n P_t, split into straying, 1 − P_n, and breakdown, P_n (1 − P_t)."""
    straying = once_per_manoeuvre(straying_chance(fairway.lanes, width), fairway.sections)
    chance = np.array([straying, (1 - straying) * section_breakdown_chance(fairway)])
    severity = fairway.impact_energy / permissible_bank_energy(fairway)
    return Accidents(fairway.ships.passages, chance, np.broadcast_to(severity, chance.shape))


def bottom_accidents(fairway: Fairway, depth: Floats) -> Accidents:
    """A ship that touches the bed does so at her passage speed."""
    ships = fairway.ships
    touching = Clearance.over(fairway.tide, ships, depth).touching_chance(fairway.clearance_spread)
    chance = once_per_manoeuvre(touching, fairway.sections)
    permissible = grounding_limits(ships, fairway.sections, fairway.as_printed).permissible
    return Accidents(ships.passages, chance[None], (kinetic_energy(ships, ships.speed) / permissible)[None])


def once_per_manoeuvre(chance: Floats, sections: Sections) -> Floats:
    """A manoeuvre has the chance of its worst section, shared among its sections by chance × length."""
    worst = (chance[:, None, :] * sections.same_manoeuvre).max(axis=-1)
    weight = chance * sections.length
    total = weight @ sections.same_manoeuvre
    return worst * (weight / np.where(total > 0, total, 1.0))


def permissible_bank_energy(fairway: Fairway) -> Floats:
    wall = fairway.sections.wall_energy
    slope = grounding_limits(fairway.ships, fairway.sections, fairway.as_printed).permissible
    return np.where(np.isnan(wall), slope, wall)


def section_breakdown_chance(fairway: Fairway) -> Floats:
    """That of the whole passage, shared out by time: cutting a section in two then changes nothing."""
    if fairway.machinery is None:
        return np.zeros_like(fairway.exposure)
    seconds = fairway.exposure.sum(axis=1, keepdims=True)
    share = fairway.exposure / np.where(seconds > 0, seconds, 1.0)
    return share * breakdown_chance(fairway.machinery, seconds, fairway.ships.tugs)
