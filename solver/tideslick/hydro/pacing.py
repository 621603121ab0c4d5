"""Splits a step into pieces while the flow is too quick for it, and notices a run that has failed."""

from math import ceil, sqrt

from tideslick.compiled import sweep
from tideslick.constants import GRAVITY
from tideslick.hydro.elements import Elements
from tideslick.hydro.state import LAST_PIECE, URGENCY, Pace, State, Terms, Work

MOST_CELLS = 5.0  # that slow water may pass in one piece
MOST_CELLS_CRITICAL = 0.7  # the same for water as fast as its waves
MOST_CELLS_FRONT = 1.0  # a front floods one cell a piece
RELAXATION = 0.95  # per piece, so that a passing calm does not lengthen the next one at once
MOST_PIECES = 1000
# A run has failed once a current is far beyond any tidal race, or both brisk and far beyond critical.
FASTEST, BRISK, MOST_FROUDE = 25.0, 10.0, 3.0


@sweep
def next_pace(state: State, remaining: float) -> Pace:
    """An equal share of what is left of the step, with the weights of second-order backward differences."""
    last = state.tally[LAST_PIECE]
    rate = max(state.tally[URGENCY], 0.5 / last if last > 0 else 0.0)
    length = remaining / max(1, ceil(remaining * rate - 1e-6))
    ratio = length / last if last > 0 else 0.0
    return Pace(length, ratio, ratio**2 / (1 + 2 * ratio), length * (1 + ratio) / (1 + 2 * ratio))


@sweep
def observe(elements: Elements, terms: Terms, state: State, work: Work, front: float) -> bool:
    """Keep the maxima, and work out how short the next piece must be. False if the flow has blown up."""
    level, velocity, bed = state.level, work.node_velocity, elements.bed
    highest_level, highest_speed = state.highest_level, state.highest_speed_squared
    sound, urgency = True, 0.0
    for i in range(len(level)):
        squared = velocity[0, i] ** 2 + velocity[1, i] ** 2
        depth = level[i] - bed[i] if terms.finite_amplitude else -bed[i]
        sound &= squared < min(FASTEST**2, BRISK**2 + MOST_FROUDE**2 * GRAVITY * depth)
        if depth > terms.dry_depth or not terms.finite_amplitude:
            highest_level[i] = max(highest_level[i], level[i])
            highest_speed[i] = max(highest_speed[i], squared)
            critical = min(
                1.0, squared / (GRAVITY * (depth + 10 * terms.dry_depth))
            )  # the Froude number, squared
            per_cell = 1 / MOST_CELLS + critical * (1 / MOST_CELLS_CRITICAL - 1 / MOST_CELLS)
            urgency = max(urgency, squared * per_cell**2 / elements.cell_area[i])
    urgency = sqrt(urgency) * (terms.advection or terms.finite_amplitude)
    state.tally[URGENCY] = max(urgency, front / MOST_CELLS_FRONT, RELAXATION * state.tally[URGENCY])
    return sound and state.tally[URGENCY] * terms.step < MOST_PIECES
