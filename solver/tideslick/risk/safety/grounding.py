"""The energy with which a ship may run her bow up a slope, and still get off whole."""

from dataclasses import dataclass

import numpy as np

from tideslick.arrays import Floats
from tideslick.constants import GRAVITY, WATER_DENSITY
from tideslick.risk.safety.fairway import Sections, Ships

FRICTION = {  # the middle of each range in the report's Table 2.1
    "silt": 0.25,
    "clay": 0.375,
    "clay and sand": 0.35,
    "fine sand": 0.425,
    "coarse sand": 0.45,
    "gravel": 0.475,
    "stone plate": 0.475,
    "stones": 0.525,
}
HARD_GROUNDS = ("stone plate", "stones")
ASTERN = 0.4  # k, the share of the pull ahead
THRUST_FACTORS = {"ship": 0.008, "open": 0.013, "nozzle": 0.021}  # f
SHORTEST_RULE_LENGTH = 90.0
ADDED_MASS = 0.1  # assumed, for a ship going ahead; the report takes energies from a simulator


@dataclass(frozen=True, eq=False)
class GroundingLimits:
    """In joules."""

    refloating: Floats
    hull: Floats

    @property
    def permissible(self) -> Floats:
        return np.minimum(self.refloating, self.hull)


def grounding_limits(ships: Ships, sections: Sections, as_printed: bool = False) -> GroundingLimits:
    """The ship refloats while friction μN is within the pull, and is whole while N is within her strength."""
    on_rock = np.minimum(ships.hard_ground_limit, ships.soft_ground_limit)
    strength = np.where(sections.is_hard, on_rock, ships.soft_ground_limit)
    share = 1 / 3 if as_printed else 1.0
    return GroundingLimits(
        refloating=share * friction_work(ships.pull / sections.friction, ships, sections),
        hull=share * friction_work(strength, ships, sections),
    )


def bow_rise(reaction: Floats, ships: Ships) -> Floats:
    """ΔT = 6N / (L B γ): bodily rise and trim, for a waterplane coefficient of 0.85."""
    return 6 * reaction / (ships.length * ships.breadth * WATER_DENSITY * GRAVITY)


def friction_work(reaction: Floats, ships: Ships, sections: Sections) -> Floats:
    """E = ½ μN ΔT / tan θ = 3μN² / (L B γ tan θ), as the reaction grows evenly along the run."""
    run = bow_rise(reaction, ships) / np.tan(sections.slope)
    return sections.friction * reaction * run / 2


def estimated_pull(engine_power: float, tug_power: float, tug_propeller: str) -> float:
    """U = Σ 7220 k f P in newtons, with P in kilowatts: the ship going astern and her tugs ahead."""
    weighted = ASTERN * THRUST_FACTORS["ship"] * engine_power + THRUST_FACTORS[tug_propeller] * tug_power
    return 7220 * weighted / 1000


def girder_limit(length: float, breadth: float, block_coefficient: float) -> float:
    """The bow reaction 2M/L at the class rule's bending moment M = 0.19 C L² B C_B kN m.

    The rule's shear force, 0.3 C L B (C_B + 0.7) kN, is larger for every hull.
    """
    wave_coefficient = 10.75 - max((300 - length) / 100, (length - 350) / 150, 0.0) ** 1.5
    return 2 * 190 * wave_coefficient * length * breadth * block_coefficient


def kinetic_energy(ships: Ships, speed: Floats) -> Floats:
    """½ m V², with m the displacement and the water that moves with it."""
    mass = WATER_DENSITY * ships.length * ships.breadth * ships.draught * ships.block_coefficient
    return (1 + ADDED_MASS) * mass * speed**2 / 2
