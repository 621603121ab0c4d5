"""The five kinds of collision. Each function gives a probability per transit by place and ship class."""

import numpy as np
from scipy.special import ndtr

from tideslick.arrays import Floats
from tideslick.risk.canal.stopping import judged_beyond, judged_distance, misjudgement, stopping_distance
from tideslick.risk.canal.waterway import Dredgers, Junctions, Passes, Sections, WaitingAreas, Waterway

DAYS_PER_YEAR = 365.0


def dredger_aground(dredgers: Dredgers, grounding: Floats) -> Floats:
    """A ship leaves the channel just where a dredger lies on one of the two banks: PG · m l / (2 L)."""
    return grounding * dredgers.count * dredgers.length / (2 * dredgers.working_length)


def dredger_in_channel(way: Waterway, sections: Sections, dredgers: Dredgers) -> Floats:
    """A dredger fails to leave and the ship to stop: m (Pj + Pv + Pm)(Pd + 2 Ph), shared out by length."""
    fleet, constants = way.fleet, way.coefficients
    stop = stopping_distance(way, sections.speed, sections.depth)
    misjudges = constants.human_error * misjudgement(way, stop)
    cannot_see = np.where(fleet.tugs, dredgers.poor_visibility_tugs, dredgers.poor_visibility)
    breaks_down = constants.engine_failure * dredgers.approach_length
    dredger_stays = dredgers.failure + 2 * constants.human_error
    dredgers_met = dredgers.count * sections.traffic_share * sections.length / sections.length.sum()
    return (dredgers_met[:, None] * (misjudges + cannot_see + breaks_down) * dredger_stays)[
        :, fleet.stops_like
    ]


def junction_encounters(way: Waterway, junctions: Junctions) -> Floats:
    """Pk: two ships in each meeting, out of the day's ships. The study multiplies the two directions."""
    daily = way.transits_per_year / DAYS_PER_YEAR
    forward, back = daily * way.forward_share, daily * (1 - way.forward_share)
    return 2 * junctions.meetings_per_day / (forward * back if way.study else daily)


def junction(way: Waterway, junctions: Junctions) -> Floats:
    """Two convoys meet and one cannot stop: Pk (n Pm + Ph Ps + Pv), where a tug makes n two."""
    fleet, constants = way.fleet, way.coefficients
    stop = stopping_distance(way, junctions.speed, junctions.depth)
    breaks_down = np.where(fleet.tugs, 2, 1) * constants.engine_failure * stop
    misjudges = constants.human_error * misjudgement(way, stop)
    cannot_see = np.where(
        fleet.tugs, junctions.poor_visibility_tugs[:, None], junctions.poor_visibility[:, None]
    )
    meets = junction_encounters(way, junctions)[:, None]
    return (meets * (breaks_down + misjudges + cannot_see))[:, fleet.stops_like]


def too_close(way: Waterway, sections: Sections) -> Floats:
    """PB = Φ((So − V T − gap) / (CV gap)): the ship astern cannot stop in the room that she has."""
    fleet = way.fleet
    needed = stopping_distance(way, sections.speed, sections.depth) - fleet.turn_distance
    return ndtr((needed - fleet.gap) / (way.coefficients.gap_variation * fleet.gap))


def blocks(way: Waterway, sections: Sections) -> Floats:
    """(2/π) arccos((W − B) / L): a ship aground at a random angle leaves no room to pass."""
    room = (sections.width[:, None] - way.fleet.breadth) / way.fleet.length
    return 2 / np.pi * np.arccos(np.clip(room, 0.0, 1.0))


def rear_end(way: Waterway, sections: Sections, grounding: Floats) -> Floats:
    """PB · PG · Pblock, before calibration."""
    return (too_close(way, sections) * grounding * blocks(way, sections))[:, way.fleet.rear_end_like]


def two_way(way: Waterway, passes: Passes) -> Floats:
    """Two ships meet and a person or an engine fails: Pk (Ph + Pm)."""
    constants = way.coefficients
    fails = constants.human_error + constants.engine_failure * stopping_distance(
        way, passes.speed, passes.depth
    )
    return (passes.encounters_per_transit[:, None] * fails)[:, way.fleet.stops_like]


def overshoot(way: Waterway, areas: WaitingAreas) -> Floats:
    """Pr = P(C) · P(judged distance > So + 2r): a ship starts to stop too late, with another in her way."""
    stop = stopping_distance(way, areas.speed, areas.depth)
    too_late = judged_beyond(way, judged_distance(stop), stop + 2 * areas.margin[:, None])
    return (areas.occupancy[:, None] * too_late)[:, way.fleet.stops_like]
