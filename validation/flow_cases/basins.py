"""Closed basins."""

import numpy as np
from scipy.optimize import brentq

from tideslick.forcing.wind import Wind
from tideslick.hydro.flow import Flow
from tideslick.hydro.problem import FlowProblem
from tideslick.hydro.step_size import safe_step
from tideslick.mesh.shapes import rectangle
from validation.flow_cases.shared import roughen


def wind_set_up() -> float:
    """The greatest level error as a share of the set-up, for g H ∂H/∂x = τ / ρ in 3 m of water."""
    length, depth = 20e3, 3.0
    mesh = roughen(rectangle(length, 4e3, 40, 8, depth))
    problem = FlowProblem(mesh, wind=Wind.steady(20, 270), wind_drag=0.002, spin_up=2 * 86400)
    flow = Flow(problem, safe_step(problem))
    flow.advance(flow.spin_up_steps)
    rate = 2 * 1.225 * 0.002 * 20**2 / (1025 * 9.81)
    upwind = brentq(
        lambda h: ((h**2 + rate * length) ** 1.5 - h**3) / (1.5 * rate * length) - depth, 0, depth
    )
    exact = np.sqrt(upwind**2 + rate * mesh.x) - depth
    return float(np.abs(flow.snapshot().level - exact).max() / np.abs(exact).max())
