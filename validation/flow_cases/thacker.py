"""A flat surface that circles in a paraboloid, flooding and draining its rim.

Thacker, "Some exact solutions to the nonlinear shallow-water wave equations".
"""

from dataclasses import dataclass, replace

import numpy as np

from tideslick.constants import GRAVITY
from tideslick.hydro.flow import Flow
from tideslick.hydro.problem import FlowProblem
from tideslick.mesh.shapes import rectangle
from validation.flow_cases.shared import rms, roughen

RADIUS, DEPTH, SWING = 8000.0, 10.0, 1000.0
FREQUENCY = np.sqrt(2 * GRAVITY * DEPTH) / RADIUS


@dataclass(frozen=True)
class Bowl:
    depth_error: float
    """Rms, in metres, after the last period."""
    volume_drift: float
    least_depth: float


def thacker_bowl(cells: int, periods: int = 1) -> Bowl:
    square = roughen(rectangle(20e3, 20e3, cells, cells, 1.0))
    x, y = square.x - 10e3, square.y - 10e3
    mesh = replace(square, depth=DEPTH * (1 - (x**2 + y**2) / RADIUS**2))
    level = SWING * DEPTH / RADIUS**2 * (2 * x - SWING)
    problem = FlowProblem(
        mesh, friction=0.0, viscosity=0, initial_level=level, initial_north=SWING * FREQUENCY
    )
    steps = 2 * cells
    flow = Flow(problem, 2 * np.pi / FREQUENCY / steps)
    start, drift, least = flow.volume, 0.0, np.inf
    for _ in range(steps * periods):
        flow.advance(1)
        drift, least = max(drift, abs(flow.volume / start - 1)), min(least, flow.water_depth.min())
    error = rms(mesh, flow.water_depth - np.maximum(level + mesh.depth, 0))
    return Bowl(error, drift, float(least))
