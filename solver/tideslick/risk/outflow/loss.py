"""The oil that each damage case lets out (paragraph 5.1.5)."""

import numpy as np

from tideslick.arrays import Bools, Floats
from tideslick.constants import GRAVITY, WATER_DENSITY
from tideslick.risk.outflow.tanker import Tanker

EXCHANGE_LOSS = 0.01  # of a tank on the bottom shell, to waves and current
CAPTURED_SHARE = 0.5  # of the flooded volume under a breached tank


def side_outflow(ship: Tanker, breached: Bools) -> Floats:
    """A tank holed in a collision empties."""
    return breached @ ship.oil


def bottom_outflow(ship: Tanker, breached: Bools, tide_fall: float, overpressure: float) -> Floats:
    """What runs out until oil and sea balance, less what the flooded spaces below hold back."""
    sea_head = ship.draught - tide_fall - ship.floor
    oil_head = balancing_oil_head(sea_head, ship.cargo_density, overpressure)
    holed_tanks = breached & ship.is_cargo
    holed_spaces = breached & ~ship.is_cargo
    lost = holed_tanks * _tank_loss(ship, oil_head)

    # Half oil and half water stand midway between the two heads; a tank clear of the sea adds no head.
    flood_level = ship.floor + np.where(sea_head > 0, (oil_head + sea_head) / 2, sea_head)
    captured = CAPTURED_SHARE * _flooded_volume(ship, holed_tanks, holed_spaces, flood_level)
    # Oil that goes straight into the sea cannot be caught by a space under another tank.
    catchable = (lost * (holed_spaces @ ship.lies_under)).sum(axis=1)
    return lost.sum(axis=1) - np.minimum(captured, catchable)


def balancing_oil_head(sea_head: Floats, cargo_density: float, overpressure: float) -> Floats:
    """z_c from ρ_c g z_c + p = ρ_s g z_s, above the tank's lowest point."""
    return np.maximum((WATER_DENSITY * GRAVITY * sea_head - overpressure) / (cargo_density * GRAVITY), 0.0)


def _tank_loss(ship: Tanker, oil_head: Floats) -> Floats:
    above_balance = np.maximum(ship.oil - ship.volume_below(ship.floor + oil_head), 0.0)
    return np.maximum(above_balance, EXCHANGE_LOSS * ship.volume * (ship.floor == 0))


def _flooded_volume(ship: Tanker, holed_tanks: Bools, holed_spaces: Bools, flood_level: Floats) -> Floats:
    """Each holed space under a holed tank counts once, at the lowest level that such tanks give it."""
    volume_at_level = np.array([ship.volume_below(level) for level in flood_level])
    flooded = np.zeros(len(holed_tanks))
    for space in np.flatnonzero(~ship.is_cargo):
        above = np.flatnonzero(ship.lies_under[space])
        volume = np.where(holed_tanks[:, above], volume_at_level[above, space], np.inf)
        least = volume.min(axis=1, initial=np.inf)
        flooded += np.where(holed_spaces[:, space] & np.isfinite(least), least, 0.0)
    return flooded
