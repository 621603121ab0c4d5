import numpy as np
import pytest
from scipy.special import i0

from tideslick.gas.passive_cloud import PassiveCloud
from tideslick.gas.pool import spread_pool
from tideslick.gas.release import Release
from tideslick.gas.sakagami import CLASSES, point_plume, vertical_profile


def cloud_of(volume, over, stability="neutral", height=0.5, speed=3.0):
    pool = spread_pool(Release.steady(volume, over), 465, 0.1967)
    return PassiveCloud(pool, CLASSES[stability], speed, 0.656, height, 0.005)


def test_a_point_plume_is_the_printed_formula():
    a = 15.6**2 * (0.0148 * 200 + np.exp(-0.0148 * 200) - 1)
    b = 5.30 * (0.011 * 200 + np.exp(-0.011 * 200) - 1)
    upward = np.exp(-(1.5 + 0.5) / b) * i0(2 * np.sqrt(0.5 * 1.5) / b) / b
    expected = 2.0 * np.exp(-(10.0**2) / a) * upward / (4.0 * np.sqrt(np.pi * a))
    assert point_plume(CLASSES["neutral"], 2.0, 4.0, 200.0, 10.0, 1.5, 0.5) == pytest.approx(expected)


@pytest.mark.parametrize("b", [0.01, 0.3, 50.0])
@pytest.mark.parametrize("source_height", [0.0, 0.5, 30.0])
def test_the_vertical_profile_holds_all_the_gas(b, source_height):
    heights = np.linspace(0, np.sqrt(source_height) + 5 * np.sqrt(b), 4000) ** 2
    assert np.trapezoid(vertical_profile(b, heights, source_height), heights) == pytest.approx(1, rel=1e-3)


@pytest.mark.parametrize("stability", CLASSES)
def test_nothing_overflows_at_any_height_or_distance(stability):
    x = np.array([-1e7, -10, -1e-9, 0, 1e-9, 1e-3, 1, 1e3, 1e7])
    with np.errstate(over="raise", invalid="raise", divide="raise"):
        for height in (0.0, 1e-6, 0.5, 100.0, 1e4):
            plume = point_plume(CLASSES[stability], 1.0, 0.5, x, 0.0, height, 30.0)
            field = cloud_of(1000, 0, stability, height).concentration(x, x, np.array([0, 1e-6, 60, 1e6]))
            assert np.isfinite(plume).all() and (plume[x <= 0] == 0).all()
            assert ((field >= 0) & (field <= 1)).all()


@pytest.mark.parametrize("stability", CLASSES)
@pytest.mark.parametrize(("over", "time"), [(0, 80), (0, 900), (600, 400)])
def test_the_gas_in_the_cloud_is_the_gas_released(stability, over, time):
    cloud = cloud_of(1000, over, stability)
    spread = cloud.pool.max_radius + 3 * np.sqrt(cloud.diffusion.horizontal(3.0 * time))
    x, y = np.linspace(-spread, 3.0 * time + spread, 150), np.linspace(-spread, spread, 121)
    log_heights = np.linspace(np.log(1e-8), np.log(12 * cloud.diffusion.vertical(3.0 * time)), 24)
    layers = [
        z
        * PassiveCloud(cloud.pool, cloud.diffusion, 3.0, 0.656, z, 0.005).mass_concentration(x, y, time).sum()
        for z in np.exp(log_heights)
    ]
    in_cloud = np.trapezoid(layers, log_heights) * (x[1] - x[0]) * (y[1] - y[0])
    assert in_cloud == pytest.approx(np.interp(time, cloud.pool.times, cloud.pool.evaporated), rel=0.01)


@pytest.mark.parametrize("stability", CLASSES)
def test_the_puffs_of_a_small_steady_pool_add_up_to_the_point_plume(stability):
    x, y = np.array([400.0, 1000.0]), np.array([0.0, 15.0])
    summed = cloud_of(3.6, 3600, stability, height=1.5).mass_concentration(x, y, 3000.0)
    assert summed == pytest.approx(
        point_plume(CLASSES[stability], 0.465, 3.0, x, y[:, None], 1.5, 0.0), rel=0.04
    )


def test_far_from_a_brief_release_the_cloud_is_the_point_puff():
    cloud, travel = cloud_of(1, 0, speed=1.0), 3000.0
    a, b = cloud.diffusion.horizontal(travel), cloud.diffusion.vertical(travel)
    assert cloud.mass_concentration(np.array([travel]), np.zeros(1), travel + 14)[0, 0] == pytest.approx(
        465 * np.exp(-0.5 / b) / (np.pi * a * b), rel=0.01
    )


def test_the_source_has_the_area_of_the_pool():
    cloud = cloud_of(1000, 600, "stable")
    y = np.linspace(0, 60, 601)
    across = cloud.mass_concentration(np.array([100.0]), y, 400.0)[:, 0]
    half_side = y[np.argmax(across < across[0] / 2)]
    assert (2 * half_side) ** 2 == pytest.approx(np.pi * cloud.pool.max_radius**2, rel=0.01)


@pytest.mark.parametrize(("volume", "over", "stability"), [(1000, 0, "neutral"), (100, 300, "stable")])
def test_reach_and_clearing_time_are_those_of_a_fine_search(volume, over, stability):
    cloud = cloud_of(volume, over, stability)
    reach, clearing = cloud.reach(0.05), cloud.clearing_time(0.05)
    times = reach / 3.0 + np.linspace(0, cloud.pool.duration, 100)
    assert cloud.concentration(np.array([reach]), np.zeros(1), times).max() == pytest.approx(0.05, rel=0.015)
    x = np.linspace(0, 2 * reach, 600)
    assert cloud.concentration(x, np.zeros(1), np.array([clearing])).max() == pytest.approx(0.05, rel=0.015)


def test_a_long_narrow_plume_shows_no_trace_of_its_puffs():
    x = np.linspace(40e3, 44e3, 41)
    summed = cloud_of(86.4, 86400, "stable").mass_concentration(x, np.zeros(1), 80000.0)[0]
    assert summed == pytest.approx(point_plume(CLASSES["stable"], 0.465, 3.0, x, 0.0, 0.5, 0.0), rel=0.03)
