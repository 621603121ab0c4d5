"""A discrete distribution of outflow, and the three parameters that sum it up (paragraph 4.3)."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass

import numpy as np

from tideslick.arrays import Floats

EXTREME_SHARE = 0.1
VOLUME_DECIMALS = 6  # so that equal outflows, added up in different orders, are one value


@dataclass(frozen=True)
class Parameters:
    p0: float
    """The probability that no oil escapes."""
    mean: float
    """In cubic metres, over all damages."""
    extreme: float
    """The mean of the worst tenth of damages, in cubic metres."""

    @classmethod
    def weighted(cls, weights: Sequence[float], parts: Sequence["Parameters"]) -> "Parameters":
        """The resolution weights finished parameters; pooling the cases would give a larger extreme."""
        return cls(*np.dot(weights, [astuple(part) for part in parts]).tolist())


@dataclass(frozen=True, eq=False)
class Distribution:
    """Outflow given that the outer hull is breached."""

    volumes: Floats
    """Distinct and ascending, in cubic metres. Zero is among them if it can occur."""
    probabilities: Floats
    """They sum to one."""

    @classmethod
    def of(cls, volumes: Floats, probabilities: Floats) -> "Distribution":
        distinct, group = np.unique(np.round(volumes, VOLUME_DECIMALS), return_inverse=True)
        return cls(distinct, np.bincount(group, probabilities).astype(float))

    @classmethod
    def mixture(cls, weights: Sequence[float], parts: Sequence["Distribution"]) -> "Distribution":
        shares = [weight * part.probabilities for weight, part in zip(weights, parts, strict=True)]
        return cls.of(np.hstack([part.volumes for part in parts]), np.hstack(shares))

    def exceedance(self, volumes: Floats) -> Floats:
        """The probability of more than each volume."""
        at_least = np.append(np.cumsum(self.probabilities[::-1])[::-1], 0.0)
        return at_least[np.searchsorted(self.volumes, volumes, side="right")]

    @property
    def parameters(self) -> Parameters:
        in_worst_tenth = np.clip(EXTREME_SHARE - self.exceedance(self.volumes), 0.0, self.probabilities)
        return Parameters(
            p0=min(float(self.probabilities[self.volumes == 0].sum()), 1.0),
            mean=float(self.probabilities @ self.volumes),
            extreme=float(in_worst_tenth @ self.volumes) / EXTREME_SHARE,
        )
