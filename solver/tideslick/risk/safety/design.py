"""The cheapest width and depth whose risk is within a limit."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from tideslick.arrays import Floats
from tideslick.risk.safety.assess import bank_accidents, bottom_accidents
from tideslick.risk.safety.fairway import Fairway

SCANNED_DEPTHS = 48
TOLERANCE = 1e-5  # metres


@dataclass(frozen=True, eq=False)
class Dredging:
    """One width and one depth are sought for all the sections that have a natural depth."""

    fairway: Fairway
    natural_depth: Floats
    """NaN where a section stays as it is."""
    cost_per_volume: float
    upkeep_per_area: float
    """Over the channel's life."""
    widths: tuple[float, float]
    depths: tuple[float, float]
    risk_limit: float

    def section_widths(self, width: float) -> Floats:
        return np.where(np.isnan(self.natural_depth), self.fairway.sections.width, width)

    def section_depths(self, depth: float) -> Floats:
        deeper = np.maximum(depth, self.natural_depth)
        return np.where(np.isnan(self.natural_depth), self.fairway.sections.depth, deeper)

    def cost(self, width: float, depth: float) -> float:
        """Z = a w + b t: the cut from the natural bed, with its two slopes, and the upkeep of its floor."""
        sections = self.fairway.sections
        cut = np.maximum(depth - self.natural_depth, 0.0)
        slopes = np.where(np.isnan(sections.wall_energy), cut**2 / np.tan(sections.slope), 0.0)
        per_metre = self.cost_per_volume * (width * cut + slopes) + self.upkeep_per_area * width
        return float(np.nansum(sections.length * per_metre))

    def bank_risk(self, width: float) -> float:
        return float(bank_accidents(self.fairway, self.section_widths(width)).risk.sum())

    def bottom_risk(self, depth: float) -> float:
        return float(bottom_accidents(self.fairway, self.section_depths(depth)).risk.sum())


@dataclass(frozen=True)
class Design:
    width: float
    depth: float
    cost: float


def frontier(job: Dredging) -> list[Design]:
    """The narrowest design within the limit at each of many depths; empty if there is none.

    The bank's risk falls with width alone and the bed's with depth alone, while cost rises with both.
    """
    spare = job.risk_limit - job.bank_risk(job.widths[1])
    if job.bottom_risk(job.depths[1]) > spare:
        return []
    shallowest = _least(lambda depth: job.bottom_risk(depth) <= spare, *job.depths)
    # The width changes fastest near the shallowest depth, so the scan is closest there.
    depths = shallowest + (job.depths[1] - shallowest) * np.linspace(0, 1, SCANNED_DEPTHS) ** 3
    return [_narrowest(job, float(depth)) for depth in depths]


def cheapest(job: Dredging, scan: list[Design]) -> Design:
    """Refine the best design of the frontier between its neighbours."""
    best = int(np.argmin([design.cost for design in scan]))
    bounds = scan[max(best - 1, 0)].depth, scan[min(best + 1, len(scan) - 1)].depth
    found = minimize_scalar(
        lambda depth: _narrowest(job, depth).cost, bounds=bounds, options={"xatol": TOLERANCE}
    )
    return min(scan[best], _narrowest(job, float(found.x)), key=lambda design: design.cost)


def _narrowest(job: Dredging, depth: float) -> Design:
    spare = job.risk_limit - job.bottom_risk(depth)
    width = _least(lambda width: job.bank_risk(width) <= spare, *job.widths)
    return Design(width, depth, job.cost(width, depth))


def _least(is_safe: Callable[[float], bool], low: float, high: float) -> float:
    """Bisection that ends on the safe side, which a library's root finder does not promise."""
    if is_safe(low):
        return low
    while high - low > TOLERANCE:
        middle = (low + high) / 2
        low, high = (low, middle) if is_safe(middle) else (middle, high)
    return high
