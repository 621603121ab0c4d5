"""(u·∇)u, by following the water back one step. No Courant number limits it."""

from tideslick.arrays import Floats
from tideslick.compiled import inline, kernel
from tideslick.hydro.elements import Elements
from tideslick.hydro.inflow import Inflow
from tideslick.hydro.recovery import Recovery
from tideslick.hydro.state import Pace, State, Terms, Work

LONGEST_WALK = 100
ROUNDING = 1e-9


@inline
def _barycentric(gradient: Floats, centre: Floats, t: int, x: float, y: float) -> tuple[float, float, float]:
    x, y = x - centre[t, 0], y - centre[t, 1]
    b = 1 / 3 + gradient[t, 1, 0] * x + gradient[t, 1, 1] * y
    c = 1 / 3 + gradient[t, 2, 0] * x + gradient[t, 2, 1] * y
    return 1 - b - c, b, c


@kernel
def advect(
    elements: Elements, recovery: Recovery, inflow: Inflow, terms: Terms, state: State, work: Work, pace: Pace
) -> None:
    """Put the velocity at each departure point in `carried`, and that plus the scheme's memory in `predicted`.

    The velocity is interpolated quadratically: a linear one would damp it at first order.
    """
    corners, sides, neighbours, flanks = (
        elements.corners,
        elements.sides,
        elements.neighbours,
        elements.flanks,
    )
    gradient, centre, midpoint = elements.gradient, elements.centre, elements.midpoint
    velocity, gain, trend, departure = state.velocity, state.gain, state.trend, state.departure
    ceiling, ashore, at_node, fitted = work.ceiling, work.ashore, work.node_velocity, recovery.fitted
    carried, predicted, memory, slots, outside = (
        work.carried,
        work.predicted,
        pace.memory,
        inflow.slot,
        inflow.velocity,
    )
    for e in range(len(velocity)):
        if not terms.advection or work.edge_depth[e] == 0:
            for k in range(2):
                carried[e, k], predicted[e, k] = velocity[e, k], velocity[e, k] + memory * gain[e, k]
            continue
        # The mean velocity along the last step's path, moved on by one step.
        x = midpoint[e, 0] - pace.length * (velocity[e, 0] + pace.ratio * (trend[e, 0] - 0.5 * gain[e, 0]))
        y = midpoint[e, 1] - pace.length * (velocity[e, 1] + pace.ratio * (trend[e, 1] - 0.5 * gain[e, 1]))
        t, slot, from_outside = departure[e], -1, 0.0
        a, b, c = _barycentric(gradient, centre, t, x, y)
        if min(a, b, c) < -ROUNDING or ceiling[t] == 0:
            # Walk from home, not from the old departure point, so as never to end up behind a breakwater.
            t = flanks[e, 0] if ceiling[flanks[e, 0]] > 0 else flanks[e, 1]
            for _ in range(LONGEST_WALK):
                a, b, c = _barycentric(gradient, centre, t, x, y)
                onward, worst = t, -ROUNDING
                for k, weight in ((0, a), (1, b), (2, c)):
                    if weight < worst and ceiling[neighbours[t, k]] > 0:
                        onward, worst = neighbours[t, k], weight
                if onward == t:
                    break
                t = onward
            for k, weight in ((0, a), (1, b), (2, c)):
                if weight < 0 and slots[sides[t, k]] >= 0:
                    # An open edge stands for the third of its triangle that lies next to it.
                    slot, from_outside = slots[sides[t, k]], min(1.0, -3 * weight)
            a, b, c = max(a, 0.0), max(b, 0.0), max(c, 0.0)
            scale = 1 / (a + b + c)
            a, b, c = a * scale, b * scale, c * scale
            departure[e] = t
        side_a, side_b, side_c = sides[t, 0], sides[t, 1], sides[t, 2]
        node_a, node_b, node_c = corners[t, 0], corners[t, 1], corners[t, 2]
        bend_a = a * (2 * a - 1) * (fitted[node_a] > ashore[node_a])
        bend_b = b * (2 * b - 1) * (fitted[node_b] > ashore[node_b])
        bend_c = c * (2 * c - 1) * (fitted[node_c] > ashore[node_c])
        a, b, c = 1 - 2 * a, 1 - 2 * b, 1 - 2 * c
        for k in range(2):
            on_a, on_b, on_c = velocity[side_a, k], velocity[side_b, k], velocity[side_c, k]
            value = a * on_a + b * on_b + c * on_c
            value += bend_a * (at_node[node_a, k] - (on_b + on_c - on_a))
            value += bend_b * (at_node[node_b, k] - (on_c + on_a - on_b))
            value += bend_c * (at_node[node_c, k] - (on_a + on_b - on_c))
            if slot >= 0:
                value += from_outside * (outside[slot, k] - value)
            carried[e, k] = value
            predicted[e, k] = value + memory * (
                a * gain[side_a, k] + b * gain[side_b, k] + c * gain[side_c, k]
            )
