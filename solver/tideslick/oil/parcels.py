"""What a parcel of oil carries, and what each edge of the shore remembers."""

import numpy as np

AFLOAT, STRANDED, LEFT = 0, 1, 2
NEVER = np.inf

PARCEL = np.dtype(
    [
        ("x", "f8"),
        ("y", "f8"),
        ("triangle", "i4"),
        ("edge", "i4"),  # the outline edge on which it stranded or left; the nearest shore, if on a flat
        ("state", "i4"),
        ("born", "f8"),  # when it was released
        ("mass", "f8"),  # kg of oil, without water
        ("thickness", "f8"),  # of the slick around it, m
        ("current_x", "f8"),  # under it, m/s
        ("current_y", "f8"),
        ("wind_speed", "f8"),
        ("exposure", "f8"),  # see evaporation.py
        ("evaporated", "f8"),  # the fraction of what it would weigh with no evaporation
        ("water_ratio", "f8"),  # volume of water to oil in its emulsion
    ],
    align=True,
)

LANDFALL = np.dtype(
    [
        ("first", "f8"),  # when oil first reached this outline edge
        ("stain", "f8"),  # kg left on it by oil spreading along it
    ]
)
