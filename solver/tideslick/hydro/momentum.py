"""The momentum equation on each edge:

    Du/Dt + f k×u = −g ∇η + τ_wind / ρH − r u + ∇·(H ν ∇u) / H

The velocity is predicted with the old surface slope, and corrected once the new level is known.
`span` is the implicit part of the step.
"""

import numpy as np
from numpy import float32 as single

from tideslick.arrays import Floats
from tideslick.compiled import sweep
from tideslick.constants import GRAVITY
from tideslick.hydro.elements import Elements
from tideslick.hydro.state import LINEAR, MANNING, State, Terms, Work

SHALLOWEST_WIND_DEPTH = 10  # dry depths; the stress fades in thinner water, which it would fling about
MOST_SHORE_FROUDE = 2.0  # without it a film left on a slope would slide ever faster
ONE, HALF, TINY = single(1), single(0.5), single(1e-30)


@sweep
def _along_walls(terms: Terms, vector: Floats, normal_speed: Floats, share: float) -> None:
    """Free slip: set the normal component to a share of what is prescribed, and leave the other."""
    for k in range(len(terms.walls)):
        e, x, y = terms.walls[k], terms.wall_normal[0, k], terms.wall_normal[1, k]
        excess = vector[0, e] * x + vector[1, e] * y - share * normal_speed[e]
        vector[0, e], vector[1, e] = vector[0, e] - excess * x, vector[1, e] - excess * y


@sweep
def _pressure(elements: Elements, work: Work, result: Floats) -> None:
    """−g ∇η on each edge, from the slopes on either side."""
    flanks, slope = elements.flanks, work.slope
    for e in range(flanks.shape[1]):
        left, right, weight = flanks[0, e], flanks[1, e], work.left_weight[e]
        for k in range(2):
            result[k, e] = single(-GRAVITY) * (slope[k, right] + weight * (slope[k, left] - slope[k, right]))


@sweep
def _add_wind(terms: Terms, depth: Floats, stress: Floats, x: Floats, y: Floats) -> None:
    """τ / ρH. The stress is one pair, east and north, or a pair for each edge."""
    least, cosine, sine = single(SHALLOWEST_WIND_DEPTH * terms.dry_depth), terms.east[0], terms.east[1]
    uniform, east, north = len(stress) == 2, single(stress[0]), single(stress[1])
    if uniform and east == 0 and north == 0:
        return
    for e in range(len(depth)):
        if not uniform:
            east, north = single(stress[2 * e]), single(stress[2 * e + 1])
        exposure = ONE / max(depth[e], least)
        x[e] += exposure * (east * cosine[e] - north * sine[e])
        y[e] += exposure * (east * sine[e] + north * cosine[e])


@sweep
def _renew_cube_roots(depth: Floats, root: Floats) -> None:
    """H^(−⅓). A third-order step from the last value costs far less than a power."""
    far = False
    for e in range(len(depth)):
        miss = ONE - depth[e] * root[e] * root[e] * root[e]
        near = abs(miss) < single(0.02)
        root[e] *= (ONE + miss * (single(1 / 3) + miss * single(2 / 9))) * near
        far |= (depth[e] > 0) > near
    if far:
        for e in range(len(depth)):
            if root[e] == 0 and depth[e] > 0:
                root[e] = depth[e] ** (-1 / 3)


@sweep
def _braking(terms: Terms, state: State, work: Work, u: Floats, v: Floats, span: float) -> None:
    """1 + r × span, into `work.mobility`. A quadratic r is that of the speed which friction itself leaves."""
    braking, depth, friction, root, step = (
        work.mobility,
        work.edge_depth,
        terms.friction,
        state.inverse_cube_root,
        single(span),
    )
    if terms.law == MANNING:
        _renew_cube_roots(depth, root)
    for e in range(len(depth)):
        speed, per_depth = np.sqrt(u[e] * u[e] + v[e] * v[e]), ONE / (depth[e] + TINY)
        drag = step * friction[e] * per_depth * (root[e] if terms.law == MANNING else ONE)
        value = (
            ONE + step * friction[e] if terms.law == LINEAR else HALF + np.sqrt(HALF * HALF + drag * speed)
        )
        froude = speed * np.sqrt(per_depth * single(1 / GRAVITY)) * work.edge_ashore[e]
        braking[e] = max(value, froude * single(1 / MOST_SHORE_FROUDE)) if depth[e] > 0 else single(0)


@sweep
def predict(elements: Elements, terms: Terms, state: State, work: Work, stress: Floats, span: float) -> None:
    """Add pressure, wind, the last viscous force, friction and Coriolis to the advected velocity."""
    push, predicted, mobility, step = work.smoothed, work.predicted, work.mobility, single(span)
    _pressure(elements, work, push)
    _add_wind(terms, work.edge_depth, stress, push[0], push[1])
    for k in range(2):
        velocity, force, viscous = predicted[k], push[k], state.viscous[k]
        for e in range(len(velocity)):
            velocity[e] += step * (force[e] + viscous[e])
    _along_walls(terms, predicted, work.normal_speed, 1.0)
    u, v, coriolis = predicted[0], predicted[1], terms.coriolis
    _braking(terms, state, work, u, v, span)
    for e in range(len(u)):
        # Solve (braking + angle k×) new = old: friction and Coriolis, both implicit. Dry edges stop.
        braking, angle = mobility[e], step * coriolis[e]
        scale = single(braking > 0) / (braking * braking + angle * angle + TINY)
        u[e], v[e] = (braking * u[e] + angle * v[e]) * scale, (braking * v[e] - angle * u[e]) * scale
        mobility[e] = step * single(braking > 0) / (braking + TINY)
    _along_walls(terms, predicted, work.normal_speed, 1.0)


@sweep
def diffuse(elements: Elements, terms: Terms, state: State, work: Work) -> None:
    """One damped Jacobi sweep towards the implicit viscous force, starting from the last one."""
    flanks, siblings, stiffness = elements.flanks, elements.siblings, elements.sibling_stiffness
    viscous, depth, mobility, velocity, change = (
        state.viscous,
        work.triangle_depth,
        work.mobility,
        work.predicted,
        work.smoothed,
    )
    viscosity = single(terms.viscosity)
    for e in range(flanks.shape[1]):
        left, right = depth[flanks[0, e]], depth[flanks[1, e]]
        mean = right + elements.left_share[e] * (left - right) + TINY
        left, right = left * viscosity, right * viscosity
        a, b, c, d = (
            stiffness[0, e] * left,
            stiffness[1, e] * left,
            stiffness[2, e] * right,
            stiffness[3, e] * right,
        )
        relaxation = ONE / (mean + single(2) * mobility[e] * (abs(a) + abs(b) + abs(c) + abs(d)))
        for k in range(2):
            own = velocity[k, e]
            pull = a * (velocity[k, siblings[0, e]] - own) + b * (velocity[k, siblings[1, e]] - own)
            pull += c * (velocity[k, siblings[2, e]] - own) + d * (velocity[k, siblings[3, e]] - own)
            change[k, e] = relaxation * (pull - mean * viscous[k, e])
    _along_walls(terms, change, work.normal_speed, 0.0)
    for k in range(2):
        force, speed, more = viscous[k], velocity[k], change[k]
        for e in range(len(force)):
            force[e], speed[e] = force[e] + more[e], speed[e] + mobility[e] * more[e]


@sweep
def correct(elements: Elements, terms: Terms, state: State, work: Work) -> None:
    """Add the pressure gradient of the rise, whose slope is now in `work.slope`."""
    mobility = work.mobility
    _pressure(elements, work, work.smoothed)
    _along_walls(terms, work.smoothed, work.normal_speed, 0.0)
    for k in range(2):
        velocity, gain, trend = state.velocity[k], state.gain[k], state.trend[k]
        predicted, push, carried = work.predicted[k], work.smoothed[k], work.carried[k]
        for e in range(len(mobility)):
            new, wet = predicted[e] + mobility[e] * push[e], single(mobility[e] > 0)
            velocity[e], gain[e], trend[e] = wet * new, wet * (new - carried[e]), wet * (new - velocity[e])
    for e in range(len(mobility)):
        state.edge_wet[e] = mobility[e] > 0
