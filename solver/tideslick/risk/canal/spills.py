"""How likely an oil spill of each size is: accident × laden tanker × tank breached × amount."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from tideslick.arrays import Floats, Ints
from tideslick.risk.canal.assess import Assessment
from tideslick.risk.canal.waterway import Fleet

# The study's regressions of tanker size on the amount spilled, K = a Q^b, as (a, b).
STUDY_LINES = {"grounding": (89.89, 0.710), "collision": (28.5, 0.838)}
# Its 14 groundings regressed the other way: m³ = 0.191 GT^0.895, with this scatter in log₁₀.
GROUNDING_LINE, SCATTER = (0.191, 0.895), 0.72
GROSS_TONS_PER_DEADWEIGHT = 0.55  # assumed
TONNES_PER_CUBIC_METRE = 0.86  # assumed


@dataclass(frozen=True, eq=False)
class TankerSizes:
    """The size bands among which one kind of accident is shared."""

    deadweight: Floats
    share: Floats
    laden_tanker_share: Floats
    ship: Ints
    """The fleet's class whose accident probability each band takes."""

    @classmethod
    def of(cls, fleet: Fleet) -> "TankerSizes":
        """The fleet's own classes."""
        return cls(fleet.deadweight, fleet.share, fleet.laden_tanker_share, np.arange(len(fleet.names)))


def accident_kind(cause: str) -> str:
    """Every cause but grounding is a collision."""
    return "grounding" if cause == "grounding" else "collision"


def study_amount(kind: str, deadweight: Floats) -> Floats:
    """Tonnes spilled, Q = (K / a)^(1/b). Inverting a regression overstates the spills of large ships."""
    scale, power = STUDY_LINES[kind]
    return (deadweight / scale) ** (1 / power)


def median_amount(kind: str, deadweight: Floats) -> Floats:
    """Tonnes spilled. The collision cases were not published, so that line cannot be fitted again."""
    gross_tons = GROSS_TONS_PER_DEADWEIGHT * deadweight
    if kind == "collision":
        return TONNES_PER_CUBIC_METRE * study_amount(kind, gross_tons)
    scale, power = GROUNDING_LINE
    return TONNES_PER_CUBIC_METRE * scale * gross_tons**power


def amount_shares(kind: str, deadweight: Floats, limits: Floats, *, study: bool) -> Floats:
    """The chance that a spill falls in each class that the `limits` (tonnes) divide, for each ship."""
    deadweight = deadweight[:, None]
    if study:
        below = (study_amount(kind, deadweight) <= limits).astype(float)
    else:
        lognormal = ndtr(np.log10(limits / median_amount(kind, deadweight)) / SCATTER)
        below = np.where(limits >= deadweight, 1.0, lognormal)  # no ship spills more than she carries
    return np.diff(below, prepend=0.0, append=1.0, axis=1)


def spill_probability(result: Assessment, cause: str, sizes: TankerSizes, limits: Floats) -> Floats:
    """Spills per transit from one cause, shape (places, limits + 1)."""
    laden_accidents = result.per_transit[cause][:, sizes.ship] * sizes.share * sizes.laden_tanker_share
    amounts = amount_shares(accident_kind(cause), sizes.deadweight, limits, study=result.way.study)
    return result.way.coefficients.spill_given(cause) * laden_accidents @ amounts
