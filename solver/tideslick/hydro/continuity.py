"""The continuity equation, ∂η/∂t + ∇·(H u) = 0, in weak form and as volumes per step."""

from tideslick.arrays import Floats
from tideslick.compiled import kernel
from tideslick.constants import GRAVITY
from tideslick.hydro.elements import Elements
from tideslick.hydro.levels import System
from tideslick.hydro.state import Pace, State, Terms, Work
from tideslick.hydro.wetting import FLOODED


@kernel
def open_system(elements: Elements, terms: Terms, state: State, system: System, pace: Pace) -> None:
    """Empty the level equation, and guess the rise from the last two."""
    for i in range(len(state.level)):
        system.depth[i] = state.level[i] - elements.bed[i] if terms.finite_amplitude else FLOODED
        system.gathered[i] = system.radiation[i] = 0.0
        system.rise[i] = pace.ratio * (2 * state.rise[i] - state.earlier_rise[i])
    for e in range(len(system.coupling)):
        system.coupling[e] = 0.0


@kernel
def gather(
    elements: Elements, terms: Terms, state: State, work: Work, system: System, velocity: Floats, pace: Pace
) -> None:
    """Add what the predicted flow brings to each node, and how the flow answers a slope in the rise."""
    corners, sides, gradient, conductance = (
        elements.corners,
        elements.sides,
        elements.gradient,
        elements.conductance,
    )
    transport, gathered, coupling = state.transport, system.gathered, system.coupling
    # The depth is carried explicitly. Spreading the rise over the water's path keeps that stable in fast flow.
    steadying = 2 * pace.span**2 / 3 * terms.finite_amplitude
    for t in range(len(corners)):
        ceiling, x, y, response = work.ceiling[t], 0.0, 0.0, 0.0
        for k in range(3):
            e = sides[t, k]
            depth = min(work.edge_depth[e], ceiling) * pace.span / 3
            x, y = x + depth * velocity[e, 0], y + depth * velocity[e, 1]
            response += depth * GRAVITY * work.mobility[e]
            response += steadying * (velocity[e, 0] ** 2 + velocity[e, 1] ** 2) * (ceiling > 0)
        kept = pace.memory * (ceiling > 0)
        transport[t, 0], transport[t, 1] = x, y = x + kept * transport[t, 0], y + kept * transport[t, 1]
        work.response[t] = response
        to_b = elements.area[t] * (gradient[t, 1, 0] * x + gradient[t, 1, 1] * y)
        to_c = elements.area[t] * (gradient[t, 2, 0] * x + gradient[t, 2, 1] * y)
        gathered[corners[t, 0]] -= to_b + to_c
        gathered[corners[t, 1]] += to_b
        gathered[corners[t, 2]] += to_c
        for k in range(3):
            coupling[sides[t, k]] += response * conductance[t, k]


@kernel
def raise_level(elements: Elements, state: State, work: Work, system: System, pace: Pace) -> None:
    """Apply the solved rise to levels and transports, and leave its slope in `work.slope`.

    At a node that ran dry the solved rise lies below the bed. That throttles the transport to the water
    that was there, but is no real surface, so the slope is taken from the bed instead.
    """
    corners, gradient, solved, level, rise = (
        elements.corners,
        elements.gradient,
        system.rise,
        state.level,
        state.rise,
    )
    for i in range(len(level)):
        state.earlier_rise[i], rise[i] = pace.ratio * rise[i], max(solved[i], -system.depth[i])
        level[i] = elements.bed[i] if solved[i] <= -system.depth[i] else level[i] + solved[i]
    for t in range(len(corners)):
        a, b, c = corners[t, 0], corners[t, 1], corners[t, 2]
        for k in range(2):
            to_b, to_c = gradient[t, 1, k], gradient[t, 2, k]
            work.slope[t, k] = to_b * (rise[b] - rise[a]) + to_c * (rise[c] - rise[a])
            state.transport[t, k] -= work.response[t] * (
                to_b * (solved[b] - solved[a]) + to_c * (solved[c] - solved[a])
            )
