"""Linear tides: a damped channel, the quarter annulus and a Kelvin wave."""

from dataclasses import replace

import numpy as np

from tideslick.arrays import Floats
from tideslick.constants import GRAVITY
from tideslick.forcing.signal import Harmonic, Signal
from tideslick.hydro.flow import Flow
from tideslick.hydro.problem import FlowProblem, OpenBoundary
from tideslick.mesh.core import Mesh
from tideslick.mesh.shapes import rectangle
from validation.flow_cases.shared import rms, roughen

PERIOD = 44714.16
FREQUENCY = 2 * np.pi / PERIOD


def periodic_state(problem: FlowProblem, steps_per_period: int) -> tuple[Floats, Floats]:
    """Complex amplitudes of level and eastward speed, from one period after the spin-up."""
    flow = Flow(problem, PERIOD / steps_per_period)
    flow.advance(flow.spin_up_steps)
    level, speed = 0j, 0j
    for _ in range(20):
        flow.advance(steps_per_period // 20)
        now, turn = flow.snapshot(), np.exp(-1j * FREQUENCY * flow.time) / 10
        level, speed = level + now.level * turn, speed + now.east * turn
    return np.asarray(level), np.asarray(speed)


def linear_problem(mesh: Mesh, boundary: str, amplitude: float, rate: float) -> FlowProblem:
    return FlowProblem(
        mesh,
        (OpenBoundary(boundary, Signal(harmonics=(Harmonic(FREQUENCY, amplitude),))),),
        friction_law="linear",
        friction=rate,
        viscosity=0,
        advection=False,
        finite_amplitude=False,
        spin_up=8 * PERIOD,
    )


def channel_tide(x: Floats, length: float, depth: float, rate: float) -> tuple[Floats, Floats]:
    """Complex level and speed for a unit tide at x = 0 in a channel closed at its far end."""
    k = np.sqrt(FREQUENCY * (FREQUENCY - 1j * rate) / (GRAVITY * depth))
    level = np.cos(k * (length - x)) / np.cos(k * length)
    return level, -GRAVITY * k * np.sin(k * (length - x)) / np.cos(k * length) / (1j * FREQUENCY + rate)


def damped_channel() -> tuple[float, float]:
    """The greatest error in level and in speed, as shares of their greatest amplitudes."""
    mesh = roughen(rectangle(60e3, 4e3, 60, 4, 10.0))
    computed = periodic_state(linear_problem(mesh, "west", 1.0, 1e-4), 300)
    exact = channel_tide(mesh.x, 60e3, 10.0, 1e-4)
    level, speed = (
        float(np.abs(a - b).max() / np.abs(b).max()) for a, b in zip(computed, exact, strict=True)
    )
    return level, speed


def quarter_annulus(rings: int) -> tuple[float, float, float]:
    """Greatest amplitude error (share), greatest phase error (degrees) and rms error (m).

    Lynch and Gray, "Analytic solutions for computer flow model testing": depth grows as r².
    """
    inner, outer, amplitude, rate = 60960.0, 152400.0, 0.3048, 1e-4
    square = rectangle(1, 1, rings, rings * 4 // 3, 1.0)
    radius, angle = inner + (outer - inner) * square.x, square.y * np.pi / 2
    mesh = replace(
        square, x=radius * np.cos(angle), y=radius * np.sin(angle), depth=3.048 * (radius / inner) ** 2
    )
    root = np.sqrt(1 - FREQUENCY * (FREQUENCY - 1j * rate) * inner**2 / (GRAVITY * 3.048))
    first, second = -1 + root, -1 - root

    def shape(r: Floats | float) -> Floats:
        return np.asarray(second * (r / inner) ** first - first * (r / inner) ** second)

    exact = amplitude * shape(radius) / shape(outer)
    level, _ = periodic_state(linear_problem(mesh, "east", amplitude, rate), 20 * round(rings * 1.25))
    ratio = level / exact
    return (
        float(np.abs(np.abs(ratio) - 1).max()),
        float(np.abs(np.angle(ratio, deg=True)).max()),
        rms(mesh, level - exact),
    )


def kelvin_wave(cells: int, coriolis: float = 1e-4) -> float:
    """The rms error (m) after a 1 m wave has run for a period along a coast and out of a radiating end."""
    depth = 10.0
    celerity = np.sqrt(GRAVITY * depth)
    mesh = roughen(rectangle(400e3, 100e3, 4 * cells, cells, depth))
    wave = np.exp(-coriolis * mesh.y / celerity - 1j * FREQUENCY * mesh.x / celerity)
    incoming = Signal(harmonics=(Harmonic(FREQUENCY, np.abs(wave[mesh.boundaries["west"]])),))
    problem = replace(
        linear_problem(mesh, "west", 1.0, 0.0),
        boundaries=(OpenBoundary("west", incoming), OpenBoundary("east", Signal(), "radiating")),
        coriolis=coriolis,
        spin_up=0,
        initial_level=wave.real,
        initial_east=wave.real * celerity / depth,
    )
    flow = Flow(problem, PERIOD / (20 * cells))
    flow.advance(20 * cells)
    return rms(mesh, flow.snapshot().level - wave.real)
