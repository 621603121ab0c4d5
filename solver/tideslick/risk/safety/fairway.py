"""A one-way fairway and the ships that use it.

Ships' arrays have the shape (ships, 1) and sections' (sections,), so formulas give (ships, sections).
"""

from dataclasses import dataclass

from tideslick.arrays import Bools, Floats
from tideslick.risk.safety.machinery import Machinery


@dataclass(frozen=True, eq=False)
class Ships:
    names: tuple[str, ...]
    passages: Floats
    """In a year."""
    length: Floats
    breadth: Floats
    draught: Floats
    block_coefficient: Floats
    speed: Floats
    squat: Floats
    least_level: Floats
    """The water level that a ship waits for; −∞ if she sails at any."""
    tugs: Floats
    pull: Floats
    """Of her own engine astern and all her tugs, in newtons."""
    soft_ground_limit: Floats
    """The ground reaction in newtons that the hull girder bears."""
    hard_ground_limit: Floats
    """The reaction that the bottom plating bears on a rock."""


@dataclass(frozen=True, eq=False)
class Sections:
    names: tuple[str, ...]
    length: Floats
    width: Floats
    depth: Floats
    """Below the datum of the water level."""
    slope: Floats
    """Of the ground that a ship would run up, in radians."""
    friction: Floats
    is_hard: Bools
    wall_energy: Floats
    """What a wall along the section can absorb, in joules; NaN where the banks are slopes."""
    same_manoeuvre: Bools
    """Whether two sections are parts of one manoeuvre, shape (sections, sections)."""


@dataclass(frozen=True, eq=False)
class Lanes:
    """How far a ship's outermost points are from the axis: normal, shape (2 sides, ships, sections)."""

    mean: Floats
    spread: Floats


@dataclass(frozen=True, eq=False)
class Tide:
    levels: Floats
    """Above the datum, shape (sections, times)."""
    weights: Floats
    """The share of time that each record stands for."""


@dataclass(frozen=True, eq=False)
class Fairway:
    ships: Ships
    sections: Sections
    lanes: Lanes
    tide: Tide
    exposure: Floats
    """The seconds in each section during which a breakdown is dangerous."""
    impact_energy: Floats
    """With which a ship meets the bank, in joules."""
    machinery: Machinery | None
    clearance_spread: float
    """The standard deviation of the error in the under-keel clearance."""
    as_printed: bool = False
    """Whether to use the report's grounding energy, which is a third of what its own steps give."""
