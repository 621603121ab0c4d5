from validation.gas_fire import lng_fires, lng_spills, prairie_grass, score


def test_prairie_grass(outside):
    arcs = prairie_grass(outside, wind_height=2.0)
    assert len(arcs) >= 245
    assert score(arcs)[1] >= 0.7


def test_burro_and_maplin_sands(outside):
    trials = lng_spills(outside)
    mean, share = score(trials)
    assert len(trials) == 6
    assert (trials.computed / trials.measured).min() >= 0.7
    assert share >= 5 / 6
    assert 0.9 <= mean <= 1.7


def test_phoenix_and_montoir(outside):
    gauges = lng_fires(outside)
    assert len(gauges) > 300
    assert score(gauges)[1] >= 0.8
