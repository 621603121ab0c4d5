"""A tanker as boxes inside a box."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tideslick.arrays import Bools, Floats, Ints

FILLING = 0.98
ALONG, ACROSS, UP = range(3)


@dataclass(frozen=True, eq=False)
class Tanker:
    """Each compartment is one box or several, such as the bottom and the wing of a ballast tank."""

    length: float
    breadth: float
    depth: float
    draught: float
    deadweight: float
    """In kilograms."""
    overpressure: float
    """Of the inert gas above the cargo, in pascals."""
    names: tuple[str, ...]
    is_cargo: Bools
    """By compartment, like `names`."""
    boxes: Floats
    """Shape (boxes, 3, 2): the range of each box from the stern, the centreline and the keel."""
    compartment: Ints
    """The compartment of each box."""
    permeability: Floats
    """The share of each box that liquid can fill."""

    @cached_property
    def members(self) -> Bools:
        """Whether each box belongs to each compartment, shape (boxes, compartments)."""
        return self.compartment[:, None] == np.arange(len(self.names))

    @cached_property
    def floor(self) -> Floats:
        """The height above the keel of each compartment's lowest point."""
        return np.where(self.members, self.boxes[:, UP, :1], np.inf).min(axis=0)

    def volume_below(self, level: Floats | float) -> Floats:
        """What each compartment holds up to a height above the keel, common or its own."""
        size = np.ptp(self.boxes, axis=2)
        box_level = np.broadcast_to(level, len(self.names))[self.compartment]
        height = np.clip(box_level - self.boxes[:, UP, 0], 0.0, size[:, UP])
        return (size[:, ALONG] * size[:, ACROSS] * height * self.permeability) @ self.members

    @cached_property
    def volume(self) -> Floats:
        return self.volume_below(np.inf)

    @cached_property
    def oil(self) -> Floats:
        """The cargo in each compartment, in cubic metres."""
        return FILLING * self.volume * self.is_cargo

    @property
    def capacity(self) -> float:
        """C, the whole cargo in cubic metres."""
        return float(self.oil.sum())

    @property
    def cargo_density(self) -> float:
        """The nominal density, deadweight / C."""
        return self.deadweight / self.capacity

    @cached_property
    def lies_under(self) -> Bools:
        """Whether any part of compartment i is straight below compartment j."""
        lower, upper = self.boxes[:, None], self.boxes[None, :]
        shared = np.minimum(lower[..., 1], upper[..., 1]) > np.maximum(lower[..., 0], upper[..., 0])
        under = shared[..., ALONG] & shared[..., ACROSS] & (lower[..., UP, 1] <= upper[..., UP, 0])
        return self.members.T @ under @ self.members

    def fractions(self, axis: int) -> Floats:
        """The range of each box along one axis, from 0 at one end of the hull to 1 at the other."""
        size = (self.length, self.breadth, self.depth)[axis]
        return self.boxes[:, axis] / size + (0.5 if axis == ACROSS else 0.0)
