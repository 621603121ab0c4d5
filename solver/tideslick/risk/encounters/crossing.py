"""Collision candidates where two streams of ships cross, as IWRAP counts them."""

import numpy as np

from tideslick.arrays import Floats
from tideslick.risk.encounters.speeds import faster_pairs, mean_slowness
from tideslick.risk.encounters.traffic import Fleet, Leg


def crossing_candidates(first: Leg, second: Leg, angle: float) -> float:
    """Candidates a second among all four streams; `angle` lies between the forward headings."""
    (forward, back), (other_forward, other_back) = first.flows, second.flows
    with_angle = forward * other_forward + back * other_back
    against_it = forward * other_back + back * other_forward
    return with_angle * conflict_time(first.fleet, second.fleet, angle) + against_it * conflict_time(
        first.fleet, second.fleet, np.pi - angle
    )


def bend_candidates(leg: Leg, turn: float) -> float:
    """Candidates a second, taking the two opposing streams to cross at 180° less the turn."""
    forward, back = leg.flows
    return forward * back * conflict_time(leg.fleet, leg.fleet, np.pi - turn)


def conflict_time(first: Fleet, second: Fleet, angle: float) -> float:
    """E[D V_r / (V₁ V₂ sin θ)]: the span of arrival times within which two rectangular hulls would touch.

    D V_r = (L₁V₂ + L₂V₁) sin θ + B₁ |V₁ − V₂ cos θ| + B₂ |V₂ − V₁ cos θ|.
    """
    time = _own_part(first, second, angle) + _own_part(second, first, angle).T
    return float(first.share @ time @ second.share)


def _own_part(own: Fleet, other: Fleet, angle: float) -> Floats:
    """E[L/V + B |1/V′ − cos θ / V| / sin θ] by (own class, other class)."""
    cosine, slowness = np.cos(angle), mean_slowness(own)[:, None]
    closing = mean_slowness(other) - cosine * slowness
    if cosine > 0:  # |x| = x + 2 (−x)⁺, and x is negative where V′ cos θ > V
        pairs = faster_pairs(other, own, cosine)
        closing = closing + 2 * pairs.mean(cosine / pairs.other - 1 / pairs.own).T
    return own.length[:, None] * slowness + own.breadth[:, None] * closing / np.sin(angle)
