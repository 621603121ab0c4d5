"""The momentum equation on each edge:

    Du/Dt + f k×u = −g ∇η + τ_wind / ρH − r u + ∇·(H ν ∇u) / H

The velocity is predicted with the old surface slope, and corrected once the new level is known.
`span` is the implicit part of the step.
"""

from math import sqrt

from tideslick.arrays import Floats
from tideslick.compiled import inline, kernel
from tideslick.constants import GRAVITY
from tideslick.hydro.elements import Elements
from tideslick.hydro.state import LINEAR, MANNING, State, Terms, Work

SHALLOWEST_WIND_DEPTH = 10  # dry depths; the stress fades in thinner water, which it would fling about
MOST_SHORE_FROUDE = 2.0  # without it a film left on a slope would slide ever faster


@inline
def _inverse_cube_root(depth: float, last: float) -> float:
    """A Halley-like step from the last value costs far less than a power."""
    miss = 1 - depth * last * last * last
    return last * (1 + miss * (1 / 3 + miss * 2 / 9)) if abs(miss) < 0.02 else depth ** (-1 / 3)


@inline
def _quadratic_braking(drag: float, free_speed: float) -> float:
    """1 + drag × speed, at the speed that solves speed × (1 + drag × speed) = free_speed."""
    return 0.5 + sqrt(0.25 + drag * free_speed)


@inline
def _turn(u: float, v: float, braking: float, angle: float) -> tuple[float, float]:
    """Solve (braking + angle k×) new = old: friction and Coriolis, both implicit."""
    scale = 1 / (braking * braking + angle * angle)
    return (braking * u + angle * v) * scale, (braking * v - angle * u) * scale


@inline
def _along_wall(u: float, v: float, normal: Floats, e: int, normal_speed: float) -> tuple[float, float]:
    """Free slip: set the normal component, and leave the other."""
    excess = u * normal[e, 0] + v * normal[e, 1] - normal_speed
    return u - excess * normal[e, 0], v - excess * normal[e, 1]


@inline
def _edge_slope(slope: Floats, left: int, right: int, left_weight: float, k: int) -> float:
    return slope[right, k] + left_weight * (slope[left, k] - slope[right, k])


@kernel
def predict(elements: Elements, terms: Terms, state: State, work: Work, stress: Floats, span: float) -> None:
    """Add pressure, wind, the last viscous force, friction and Coriolis to the advected velocity."""
    flanks, slope, predicted, mobility = elements.flanks, work.slope, work.predicted, work.mobility
    viscous, root, east, normal = state.viscous, state.inverse_cube_root, terms.east, terms.wall_normal
    ends, ashore = elements.ends, work.ashore
    stride = 2 if len(stress) > 2 else 0
    for e in range(len(flanks)):
        depth = work.edge_depth[e]
        if depth == 0:
            predicted[e, 0] = predicted[e, 1] = mobility[e] = 0.0
            continue
        left, right, weight, per_depth = flanks[e, 0], flanks[e, 1], work.left_weight[e], 1 / depth
        exposure = min(per_depth, 1 / (SHALLOWEST_WIND_DEPTH * terms.dry_depth))
        to_east, to_north = stress[e * stride] * exposure, stress[e * stride + 1] * exposure
        push_x = (
            to_east * east[e, 0]
            - to_north * east[e, 1]
            - GRAVITY * _edge_slope(slope, left, right, weight, 0)
        )
        push_y = (
            to_east * east[e, 1]
            + to_north * east[e, 0]
            - GRAVITY * _edge_slope(slope, left, right, weight, 1)
        )
        u = predicted[e, 0] + span * (push_x + viscous[e, 0])
        v = predicted[e, 1] + span * (push_y + viscous[e, 1])
        u, v = _along_wall(u, v, normal, e, work.normal_speed[e])
        speed = sqrt(u * u + v * v)
        if terms.law == LINEAR:
            braking = 1 + span * terms.friction[e]
        else:
            drag = span * terms.friction[e] * per_depth
            if terms.law == MANNING:
                root[e] = _inverse_cube_root(depth, root[e])
                drag *= root[e]
            braking = _quadratic_braking(drag, speed)
        if ashore[ends[e, 0]] and ashore[ends[e, 1]]:
            braking = max(braking, speed * sqrt(per_depth / GRAVITY) / MOST_SHORE_FROUDE)
        # A wall takes up the whole Coriolis force on the water that slides along it.
        angle = span * terms.coriolis[e] * (normal[e, 0] == 0 and normal[e, 1] == 0)
        u, v = _turn(u, v, braking, angle)
        predicted[e, 0], predicted[e, 1] = _along_wall(u, v, normal, e, work.normal_speed[e])
        mobility[e] = span / braking


@kernel
def diffuse(
    elements: Elements, terms: Terms, state: State, work: Work, source: Floats, target: Floats
) -> None:
    """One damped Jacobi sweep towards the implicit viscous force, starting from the last one."""
    flanks, siblings, stiffness = elements.flanks, elements.siblings, elements.sibling_stiffness
    viscous, depth, mobility, normal = state.viscous, work.triangle_depth, work.mobility, terms.wall_normal
    for e in range(len(flanks)):
        u, v = source[e, 0], source[e, 1]
        if mobility[e] == 0:
            target[e, 0] = target[e, 1] = viscous[e, 0] = viscous[e, 1] = 0.0
            continue
        left, right = depth[flanks[e, 0]], depth[flanks[e, 1]]
        scale = terms.viscosity / (right + elements.left_share[e] * (left - right))
        force_x, force_y, spread = -viscous[e, 0], -viscous[e, 1], 0.0
        for k in range(4):
            weight = stiffness[e, k] * scale * (left if k < 2 else right)
            force_x += weight * (source[siblings[e, k], 0] - u)
            force_y += weight * (source[siblings[e, k], 1] - v)
            spread += abs(weight)
        relaxation = 1 / (1 + 2 * spread * mobility[e])
        force_x, force_y = _along_wall(force_x * relaxation, force_y * relaxation, normal, e, 0.0)
        viscous[e, 0], viscous[e, 1] = viscous[e, 0] + force_x, viscous[e, 1] + force_y
        target[e, 0], target[e, 1] = u + mobility[e] * force_x, v + mobility[e] * force_y


@kernel
def correct(elements: Elements, terms: Terms, state: State, work: Work, predicted: Floats) -> None:
    """Add the pressure gradient of the rise, whose slope is now in `work.slope`."""
    flanks, slope, carried, normal = elements.flanks, work.slope, work.carried, terms.wall_normal
    velocity, gain, trend = state.velocity, state.gain, state.trend
    for e in range(len(flanks)):
        left, right, weight, pull = (
            flanks[e, 0],
            flanks[e, 1],
            work.left_weight[e],
            GRAVITY * work.mobility[e],
        )
        u = predicted[e, 0] - pull * _edge_slope(slope, left, right, weight, 0)
        v = predicted[e, 1] - pull * _edge_slope(slope, left, right, weight, 1)
        u, v = _along_wall(u, v, normal, e, work.normal_speed[e])
        state.edge_wet[e] = wet = pull > 0
        gain[e, 0], gain[e, 1] = wet * (u - carried[e, 0]), wet * (v - carried[e, 1])
        trend[e, 0], trend[e, 1] = wet * (u - velocity[e, 0]), wet * (v - velocity[e, 1])
        velocity[e, 0], velocity[e, 1] = u, v
