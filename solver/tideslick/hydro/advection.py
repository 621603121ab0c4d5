"""(u·∇)u, by following the water back one step. No Courant number limits it."""

import numpy as np
from numpy import float32 as single

from tideslick.arrays import Floats
from tideslick.compiled import inline, sweep
from tideslick.hydro.elements import Elements
from tideslick.hydro.inflow import Inflow
from tideslick.hydro.recovery import Recovery
from tideslick.hydro.state import Pace, State, Terms, Work

LONGEST_WALK = 100
ROUNDING = 1e-9


@inline
def _barycentric(to_weights: Floats, t: int, x: float, y: float) -> tuple[float, float, float]:
    row = np.uint64(6) * np.uint64(t)
    x, y = x - to_weights[row + np.uint64(4)], y - to_weights[row + np.uint64(5)]
    b = to_weights[row] * x + to_weights[row + np.uint64(1)] * y
    c = to_weights[row + np.uint64(2)] * x + to_weights[row + np.uint64(3)] * y
    return 1 - b - c, b, c


@sweep
def _trace(elements: Elements, inflow: Inflow, state: State, work: Work, pace: Pace) -> None:
    """Find where the water at each edge was a step ago: its triangle, and its weights there."""
    sides, neighbours, flanks, to_weights = (
        elements.sides,
        elements.neighbours,
        elements.flanks,
        elements.to_weights,
    )
    departure, ceiling, weights, path = state.departure, work.ceiling, work.weights, work.carried
    for k in range(2):
        # The mean velocity along the last step's path, moved on by one step.
        velocity, trend, gain, back = state.velocity[k], state.trend[k], state.gain[k], path[k]
        length, ratio = single(pace.length), single(pace.ratio)
        for e in range(len(back)):
            back[e] = length * (velocity[e] + ratio * (trend[e] - single(0.5) * gain[e]))
    work.entering[0] = 0
    for e in range(len(departure)):
        x, y, t = elements.midpoint[0, e] - path[0, e], elements.midpoint[1, e] - path[1, e], departure[e]
        a, b, c = _barycentric(to_weights, t, x, y)
        if min(a, b, c) < -ROUNDING or ceiling[t] == 0:
            # Walk from home, not from the old departure point, so as never to end up behind a breakwater.
            t = flanks[0, e] if ceiling[flanks[0, e]] > 0 or ceiling[flanks[1, e]] == 0 else flanks[1, e]
            for _ in range(LONGEST_WALK):
                a, b, c = _barycentric(to_weights, t, x, y)
                onward, worst = t, -ROUNDING
                for k, weight in ((0, a), (1, b), (2, c)):
                    if weight < worst and ceiling[neighbours[t, k]] > 0:
                        onward, worst = neighbours[t, k], weight
                if onward == t:
                    break
                t = onward
            for k, weight in ((0, a), (1, b), (2, c)):
                if weight < 0 and inflow.slot[sides[k, t]] >= 0:
                    # An open edge stands for the third of its triangle that lies next to it.
                    work.entering[0] += 1
                    work.entering[work.entering[0]] = e
                    work.entry_slot[e], work.entry_share[e] = inflow.slot[sides[k, t]], min(1.0, -3 * weight)
                    break
            a, b, c = max(a, 0.0), max(b, 0.0), max(c, 0.0)
            b, c, departure[e] = b / (a + b + c), c / (a + b + c), t
        weights[0, e], weights[1, e] = b, c


@sweep
def _upwind_along_walls(elements: Elements, terms: Terms, state: State, work: Work) -> None:
    """Water that slides less than half an edge along a wall draws on the corner behind it.

    Within its own triangle a wall edge feels no upstream neighbour, and could gather speed unchecked.
    """
    for e in terms.walls:
        t = elements.flanks[0, e]
        if state.departure[e] != t:
            continue
        b, c = work.weights[0, e], work.weights[1, e]
        behind, most = elements.corners[0, t], 1.0 - b - c
        for corner, weight in ((1, b), (2, c)):
            if weight > most:
                behind, most = elements.corners[corner, t], weight
        share = max(0.0, 2 * most - 1)
        for k in range(2):
            change = (
                state.velocity[k, e]
                + share * (work.node_velocity[k, behind] - state.velocity[k, e])
                - work.carried[k, e]
            )
            work.carried[k, e] += change
            work.predicted[k, e] += change


@sweep
def advect(
    elements: Elements, recovery: Recovery, inflow: Inflow, terms: Terms, state: State, work: Work, pace: Pace
) -> None:
    """Put the velocity at each departure point in `carried`, and that with its memory in `predicted`.

    The velocity is interpolated quadratically: a linear one would damp it at first order.
    """
    velocity, gain, carried, predicted = state.velocity, state.gain, work.carried, work.predicted
    memory, one, two = single(pace.memory), single(1), single(2)
    if not terms.advection:
        for k in range(2):
            for e in range(velocity.shape[1]):
                carried[k, e], predicted[k, e] = velocity[k, e], velocity[k, e] + memory * gain[k, e]
        return
    _trace(elements, inflow, state, work, pace)
    corners, sides, at_node, ashore, fitted = (
        elements.corners,
        elements.sides,
        work.node_velocity,
        work.ashore,
        recovery.fitted,
    )
    for e in range(velocity.shape[1]):
        t, b, c = state.departure[e], work.weights[0, e], work.weights[1, e]
        a = one - b - c
        side_a, side_b, side_c = sides[0, t], sides[1, t], sides[2, t]
        node_a, node_b, node_c = corners[0, t], corners[1, t], corners[2, t]
        # Each corner adds a bend to the plane through the midpoints, where its own value can be trusted.
        bend_a = a * (two * a - one) * single(fitted[node_a] > ashore[node_a])
        bend_b = b * (two * b - one) * single(fitted[node_b] > ashore[node_b])
        bend_c = c * (two * c - one) * single(fitted[node_c] > ashore[node_c])
        a, b, c = one - two * a, one - two * b, one - two * c
        on_a, on_b, on_c = (
            a + bend_a - bend_b - bend_c,
            b + bend_b - bend_c - bend_a,
            c + bend_c - bend_a - bend_b,
        )
        for k in range(2):
            value = on_a * velocity[k, side_a] + on_b * velocity[k, side_b] + on_c * velocity[k, side_c]
            value += bend_a * at_node[k, node_a] + bend_b * at_node[k, node_b] + bend_c * at_node[k, node_c]
            carried[k, e] = value
            predicted[k, e] = value + memory * (
                a * gain[k, side_a] + b * gain[k, side_b] + c * gain[k, side_c]
            )
    _upwind_along_walls(elements, terms, state, work)
    for e in work.entering[1 : work.entering[0] + 1]:
        for k in range(2):
            change = work.entry_share[e] * (inflow.velocity[work.entry_slot[e], k] - carried[k, e])
            carried[k, e], predicted[k, e] = carried[k, e] + change, predicted[k, e] + change
