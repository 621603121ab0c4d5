import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tideslick.fire.study import injury_distances
from tideslick.gas.pool import spread_pool
from tideslick.gas.release import Release, drain_sphere, drain_upright_tank


@pytest.mark.parametrize(
    ("volume", "density", "regression", "radius", "life"),
    [
        (1000, 465, 4.23e-4, 104.0, 119.9),
        (1000, 580, 1.3e-4, 135.8, 229.1),
        (25000, 465, 6.07e-4, 317.8, 223.8),
    ],
)
def test_an_instant_pool_has_the_closed_form_size_and_life(volume, density, regression, radius, life):
    pool = spread_pool(Release.steady(volume, 0), density, density * regression)
    assert pool.max_radius == pytest.approx(radius, rel=0.001)
    assert pool.duration == pytest.approx(life, rel=0.001)


def test_a_fed_pool_first_grows_as_shaw_and_briscoe_give_and_then_balances_its_inflow():
    rate, regression = 2.0, 1e-5
    pool = spread_pool(Release.steady(rate * 1e5, 1e5), 465, 465 * regression)
    early = pool.times[4]
    unevaporated = (2 / 3) ** 0.5 * (8 * 9.81 * (1 - 465 / 1025) * rate / np.pi) ** 0.25 * early**0.75
    assert pool.radius[4] == pytest.approx(unevaporated, rel=0.002)
    assert pool.max_radius == pytest.approx(np.sqrt(rate / (np.pi * regression)), rel=1e-6)
    assert pool.peak_evaporation == pytest.approx(465 * rate, rel=1e-6)


def test_table_13_is_a_10_s_euler_step_and_the_converged_radius_is_318_m():
    printed = [302, 312, 321, 329, 337, 344, 351, 357, 362, 367, 370, 373, 374]
    radius, volume, stepped = 10.0, 25000.0, []
    for _ in printed:
        speed = np.sqrt(2 * 9.8 * (1 - 465 / 1025) * volume / (np.pi * radius**2))
        radius, volume = radius + 10 * speed, volume - 10 * np.pi * radius**2 * 6.07e-4
        stepped.append(radius)
    assert stepped == pytest.approx(printed, abs=0.51)
    assert list(injury_distances(stepped[-1]).values()) == pytest.approx([1161, 2171, 4118], abs=0.6)
    assert round(spread_pool(Release.steady(25000, 0), 465, 465 * 6.07e-4).max_radius) == 318


def test_an_upright_tank_drains_as_torricelli_gives():
    release = drain_upright_tank(plan_area=100, head=9, hole_area=0.5)
    first_rate = 0.5 * np.sqrt(2 * 9.81 * 9)
    assert release.volume == pytest.approx(900)
    assert release.peak_rate == pytest.approx(first_rate, rel=0.001)
    assert release.duration == pytest.approx(2 * 900 / first_rate)
    assert release.spilled(release.duration / 2) == pytest.approx(0.75 * 900)


def test_a_full_sphere_drains_in_the_textbook_time():
    release = drain_sphere(diameter=10, hole_above_bottom=0, head=10, hole_area=0.1)
    assert release.volume == pytest.approx(4 / 3 * np.pi * 5**3, rel=1e-4)
    assert release.duration == pytest.approx(16 * np.pi * 5**2.5 / (15 * 0.1 * np.sqrt(9.81)), rel=1e-4)


def test_the_pool_of_a_draining_tank_shrinks_with_the_outflow():
    release = drain_upright_tank(plan_area=1225, head=14.5, hole_area=0.5)
    pool = spread_pool(release, 465, 0.2)
    quarter_of_first_rate = 0.75 * release.duration
    assert np.interp(quarter_of_first_rate, pool.times, pool.radius) == pytest.approx(
        pool.max_radius / 2, rel=0.01
    )


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.floats(-3, 6), st.floats(-3, 6), st.floats(0.005, 2), st.booleans())
def test_a_pool_gives_off_all_it_gets_through_its_own_surface(log_volume, log_duration, loss_rate, tank):
    volume, duration = 10**log_volume, 10**log_duration
    hole = 2 * volume / (duration * np.sqrt(2 * 9.81))
    release = drain_upright_tank(volume, 1.0, hole) if tank else Release.steady(volume, duration)
    pool = spread_pool(release, 465, loss_rate)
    assert pool.evaporated[-1] == pytest.approx(465 * volume, rel=1e-5)
    assert np.trapezoid(np.pi * pool.radius**2 * loss_rate, pool.times) == pytest.approx(
        465 * volume, rel=0.01
    )
    assert (np.diff(pool.times) > 0).all()
    assert (pool.evaporated <= pool.released).all()
