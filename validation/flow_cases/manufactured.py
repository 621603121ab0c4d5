"""A made-up flow in a closed basin, with every term on, and the wind that would drive it.

The flow satisfies continuity exactly. What it leaves over in the momentum equation is worked out by
finite differences and supplied as a wind stress, so the solver needs no special source term.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import sparse

from tideslick.arrays import Floats
from tideslick.constants import AIR_DENSITY, GRAVITY, WATER_DENSITY
from tideslick.forcing.wind import Wind
from tideslick.hydro.flow import Flow
from tideslick.hydro.problem import FlowProblem
from tideslick.mesh.shapes import rectangle
from validation.flow_cases.shared import rms, roughen

SIDE, PERIOD, AMPLITUDE, STREAM = 4000.0, 3600.0, 0.5, 3000.0
MANNING, VISCOSITY, CORIOLIS, DRAG = 0.03, 30.0, 3e-4, 1e-3
K, FREQUENCY = np.pi / SIDE, 2 * np.pi / PERIOD
Field = Callable[[Floats, Floats, float], Floats]


def level(x: Floats, y: Floats, t: float) -> Floats:
    return AMPLITUDE * np.cos(K * x) * np.cos(K * y) * np.sin(FREQUENCY * t + 1)


def depth(x: Floats, y: Floats, t: float) -> Floats:
    return 4 + np.cos(K * x) + 0.5 * np.cos(2 * K * y) + level(x, y, t)


def velocity(x: Floats, y: Floats, t: float) -> Floats:
    """As u + iv: a gyre, plus the flow that fills and empties the corners."""
    along_x, along_y = np.sin(K * x) * np.cos(K * y), np.cos(K * x) * np.sin(K * y)
    gyre = STREAM * K * (1 + 0.3 * np.sin(FREQUENCY * t)) * (along_x - 1j * along_y)
    filling = -AMPLITUDE * FREQUENCY / (2 * K) * np.cos(FREQUENCY * t + 1) * (along_x + 1j * along_y)
    return (gyre + filling) / depth(x, y, t)


def _slope(field: Field, dx: float, dy: float, dt: float = 0) -> Field:
    return lambda x, y, t: (
        field(x + dx / 2, y + dy / 2, t + dt / 2) - field(x - dx / 2, y - dy / 2, t - dt / 2)
    )


def needed_stress(x: Floats, y: Floats, t: float) -> Floats:
    u, h = velocity(x, y, t), depth(x, y, t)
    u_x, u_y = _slope(velocity, 1, 0), _slope(velocity, 0, 1)
    shear = _slope(lambda *at: depth(*at) * u_x(*at), 1, 0)(x, y, t)
    shear = shear + _slope(lambda *at: depth(*at) * u_y(*at), 0, 1)(x, y, t)
    acceleration = _slope(velocity, 0, 0, 1)(x, y, t) + u.real * u_x(x, y, t) + u.imag * u_y(x, y, t)
    pressure = GRAVITY * (_slope(level, 1, 0)(x, y, t) + 1j * _slope(level, 0, 1)(x, y, t))
    friction = GRAVITY * MANNING**2 * np.abs(u) * u / h ** (4 / 3)
    return WATER_DENSITY * (h * (acceleration + 1j * CORIOLIS * u + pressure + friction) - VISCOSITY * shear)


def manufactured(cells: int, **changes: object) -> tuple[float, float]:
    """Rms errors of level (m) and velocity (m/s) after a period. `changes` break the problem on purpose."""
    square = roughen(rectangle(SIDE, SIDE, cells, cells, 1.0))
    x, y = square.x, square.y
    mesh = replace(square, depth=depth(x, y, 0) - level(x, y, 0))
    times = np.linspace(0, PERIOD, 5 * cells + 1)
    stress = np.array([needed_stress(x, y, t) for t in times])
    wind = stress / np.sqrt(AIR_DENSITY * DRAG * np.abs(stress) + 1e-300)
    problem = FlowProblem(
        mesh,
        wind=Wind(times, wind.real, wind.imag, sparse.eye_array(len(x), format="csr")),
        wind_drag=DRAG,
        friction_law="manning",
        friction=MANNING,
        viscosity=VISCOSITY,
        coriolis=CORIOLIS,
        initial_level=level(x, y, 0),
        initial_east=velocity(x, y, 0).real,
        initial_north=velocity(x, y, 0).imag,
    )
    flow = Flow(replace(problem, **changes), times[1])
    flow.advance(len(times) - 1)
    now = flow.snapshot()
    return rms(mesh, now.level - level(x, y, PERIOD)), rms(
        mesh, now.east + 1j * now.north - velocity(x, y, PERIOD)
    )
