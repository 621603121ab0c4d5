"""The JICA study's fire: its burning rate for LNG, and injury distances in proportion to the radius."""

LNG_REGRESSION = 6.07e-4  # m/s; not printed, but both of the study's small fires give it

INJURY_RADII = {"pain_3s": 3.1, "pain_20s": 5.8, "bearable": 11.0}


def injury_distances(radius: float) -> dict[str, float]:
    """From the centre: pain in 3 s, pain in 10 to 20 s, and bearable for long."""
    return {name: multiple * radius for name, multiple in INJURY_RADII.items()}
