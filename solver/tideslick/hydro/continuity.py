"""The continuity equation, ∂η/∂t + ∇·(H u) = 0, in weak form and as volumes per step."""

from tideslick.arrays import Floats
from tideslick.compiled import kernel
from tideslick.constants import GRAVITY
from tideslick.hydro.elements import Elements
from tideslick.hydro.levels import System
from tideslick.hydro.state import State, Terms, Work
from tideslick.hydro.wetting import FLOODED


@kernel
def open_system(elements: Elements, terms: Terms, state: State, system: System) -> None:
    """Empty the level equation, and guess the rise from the last two."""
    for i in range(len(state.level)):
        system.depth[i] = state.level[i] - elements.bed[i] if terms.finite_amplitude else FLOODED
        system.gathered[i] = system.radiation[i] = 0.0
        system.rise[i] = 2 * state.rise[i] - state.earlier_rise[i]
    for e in range(len(system.coupling)):
        system.coupling[e] = 0.0


@kernel
def gather(
    elements: Elements, state: State, work: Work, system: System, velocity: Floats, span: float, memory: float
) -> None:
    """Add what the predicted flow brings to each node, and how the flow answers a slope in the rise."""
    corners, sides, gradient, conductance = (
        elements.corners,
        elements.sides,
        elements.gradient,
        elements.conductance,
    )
    transport, gathered, coupling = state.transport, system.gathered, system.coupling
    for t in range(len(corners)):
        ceiling, x, y, response = work.ceiling[t], 0.0, 0.0, 0.0
        for k in range(3):
            e = sides[t, k]
            depth = min(work.edge_depth[e], ceiling) * span / 3
            x, y = x + depth * velocity[e, 0], y + depth * velocity[e, 1]
            response += depth * GRAVITY * work.mobility[e]
        kept = memory * (ceiling > 0)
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
def raise_level(elements: Elements, state: State, work: Work, system: System) -> None:
    """Apply the solved rise to levels and transports, and leave its slope in `work.slope`."""
    corners, gradient, rise, level = elements.corners, elements.gradient, system.rise, state.level
    for t in range(len(corners)):
        to_b, to_c = rise[corners[t, 1]] - rise[corners[t, 0]], rise[corners[t, 2]] - rise[corners[t, 0]]
        for k in range(2):
            work.slope[t, k] = slope = gradient[t, 1, k] * to_b + gradient[t, 2, k] * to_c
            state.transport[t, k] -= work.response[t] * slope
    for i in range(len(level)):
        state.earlier_rise[i], state.rise[i] = state.rise[i], max(rise[i], -system.depth[i])
        level[i] = elements.bed[i] if rise[i] <= -system.depth[i] else level[i] + rise[i]
