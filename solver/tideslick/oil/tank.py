"""The study's tank-and-hole formulas."""

from tideslick.constants import WATER_DENSITY


def tank_outflow(density: float, plan_area: float, level: float, hole_height: float, bottom: float) -> float:
    """The kilograms lost. `level` and `hole_height` are above the waterline, and `bottom` is below it."""
    if hole_height >= 0:
        return density * plan_area * (level - hole_height)  # W = ρ A (H − h)
    # W = A (ρ H − ρw h): the sea replaces all the oil under the hole, and holds up a column above it.
    held = min(WATER_DENSITY * -hole_height, density * (level - hole_height))
    return plan_area * (density * (level + bottom) - held)
