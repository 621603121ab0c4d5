"""What becomes of a parcel that meets the edge of the water, and how it comes back."""

import math
from typing import Any

import numpy as np

from tideslick.arrays import Bools, Floats, Ints
from tideslick.compiled import inline
from tideslick.oil.lean import lean_kernel
from tideslick.oil.parcels import AFLOAT, LEFT, STRANDED
from tideslick.oil.paths import DRY_FLAT, corner_weights
from tideslick.oil.waters import Records


@inline
def is_aground(parcel: Any, triangles: Records, dry: Bools) -> bool:
    """Whether dry corners carry more than half the weight at the parcel."""
    triangle = triangles[parcel.triangle]
    a, b, c = corner_weights(triangle, parcel.x, parcel.y)
    return a * dry[triangle.nodes[0]] + b * dry[triangle.nodes[1]] + c * dry[triangle.nodes[2]] > 0.5


@lean_kernel
def stop(
    parcel: Any, ending: int, triangles: Records, shore: Records, landfall: Records, time: float
) -> None:
    """Strand a parcel, or count it as gone if the edge is open. A flat's oil goes to the nearest shore."""
    parcel.edge = triangles[parcel.triangle].banks[0] if ending == DRY_FLAT else ending
    parcel.state = LEFT if ending != DRY_FLAT and shore[ending].is_open else STRANDED
    if parcel.edge >= 0:
        landfall[parcel.edge].first = min(landfall[parcel.edge].first, time)


def refloat(
    parcels: Records,
    triangles: Records,
    dry: Bools,
    step: float,
    half_life: float,
    random: np.random.Generator,
) -> None:
    """Each stranded parcel that the water reaches returns with probability 1 − 2^(−step / half-life)."""
    count = random.binomial(len(parcels), -math.expm1(-math.log(2) * step / half_life))
    _free(parcels, random.choice(len(parcels), count, replace=False), triangles, dry)


@lean_kernel
def _free(parcels: Records, chosen: Ints, triangles: Records, dry: Bools) -> None:
    for i in chosen:
        parcel = parcels[i]
        if parcel.state == STRANDED and not (len(dry) and is_aground(parcel, triangles, dry)):
            parcel.state, parcel.edge = AFLOAT, -1


def shore_mass(parcels: Records, landfall: Records) -> Floats:
    """The kilograms on each outline edge."""
    ashore = (parcels["state"] == STRANDED) & (parcels["edge"] >= 0)
    return landfall["stain"] + np.bincount(parcels["edge"][ashore], parcels["mass"][ashore], len(landfall))
