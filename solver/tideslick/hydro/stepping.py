"""The compiled time loop: second-order backward differences, with gravity waves implicit.

Each change is a third of the last one (the `memory`) plus two thirds of a step (the `span`) at the
new rate. Unlike Crank–Nicolson, this damps the waves that are too short for the step.
"""

from typing import NamedTuple

from tideslick.arrays import Floats, Ints
from tideslick.compiled import kernel
from tideslick.hydro import advection, boundaries, continuity, levels, momentum, wetting
from tideslick.hydro.cholesky import Factor
from tideslick.hydro.elements import Elements
from tideslick.hydro.recovery import Recovery, recover
from tideslick.hydro.state import INFLOW, STEPS, State, Terms, Work

FASTEST = 25.0  # m/s, well above any tidal race: a run that gets here has failed


class Probes(NamedTuple):
    """The corners and weights of the triangle that holds each station."""

    nodes: Ints
    weights: Floats


@kernel
def _observe(
    elements: Elements, terms: Terms, state: State, work: Work, probes: Probes, record: Floats
) -> bool:
    """Keep maxima and station values. False if the flow has blown up."""
    level, velocity, sound = state.level, work.node_velocity, True
    for i in range(len(level)):
        squared = velocity[i, 0] ** 2 + velocity[i, 1] ** 2
        sound &= squared < FASTEST**2
        if level[i] - elements.bed[i] > terms.dry_depth or not terms.finite_amplitude:
            state.highest_level[i] = max(state.highest_level[i], level[i])
            state.highest_speed_squared[i] = max(state.highest_speed_squared[i], squared)
    for station in range(len(record)):
        for k in range(3):
            i = probes.nodes[station, k]
            record[station, k, 0] = level[i]
            record[station, k, 1], record[station, k, 2] = velocity[i, 0], velocity[i, 1]
    return sound


@kernel
def take_steps(
    elements: Elements,
    recovery: Recovery,
    edge: boundaries.Boundaries,
    terms: Terms,
    state: State,
    work: Work,
    system: levels.System,
    factor: Factor,
    probes: Probes,
    boundary_values: Floats,
    stress: Floats,
    records: Floats,
) -> bool:
    """One step for each row of forcing. `work` must describe the state on entry, and does so on return."""
    for step in range(len(boundary_values)):
        memory = 1 / 3 if state.tally[STEPS] > 0 else 0.0
        span = (1 - memory) * terms.step
        wetting.wet_edges(elements, terms, state, work)
        continuity.open_system(elements, terms, state, system)
        boundaries.impose(elements, edge, state, work, system, boundary_values[step], span, memory)

        advection.advect(elements, recovery, terms, state, work, memory)
        momentum.predict(elements, terms, state, work, stress[step], span)
        predicted, spare = work.predicted, work.smoothed
        for _ in range(terms.sweeps):
            momentum.diffuse(elements, terms, state, work, predicted, spare)
            predicted, spare = spare, predicted

        continuity.gather(elements, state, work, system, predicted, span, memory)
        solved = levels.solve(system, factor, state, terms.dry_depth)
        state.tally[INFLOW] += levels.inflow(system) + boundaries.count_supply(edge, state, system)
        continuity.raise_level(elements, state, work, system)
        momentum.correct(elements, terms, state, work, predicted)
        state.tally[STEPS] += 1

        wetting.find_depths(elements, terms, state, work)
        recover(recovery, state, work)
        if not (_observe(elements, terms, state, work, probes, records[step]) and solved):
            return False
    return True
