"""The chain's sources: spills a year at each place and of each size, in each scenario.

spills a year = accidents a year × laden tankers' share × P(outer hull breached) × P(outflow)
"""

import warnings
from dataclasses import dataclass

import numpy as np

from tideslick.arrays import Floats
from tideslick.case.chain import Chain
from tideslick.case.load import load
from tideslick.case.ship import ShipCase
from tideslick.errors import InputError, TideslickWarning
from tideslick.mesh.core import Mesh
from tideslick.risk.canal.spills import accident_kind
from tideslick.risk.outflow.assess import Outflow
from tideslick.risk.outflow.distribution import Distribution
from tideslick.runner.ensembles.draws import Source
from tideslick.runner.ensembles.places import along
from tideslick.runner.outflow import outflow_distributions
from tideslick.runner.risk_job import AccidentSites, accident_sites

SIZE_CLASSES = 32  # each twice the last, from 1 kg to beyond any cargo


@dataclass(frozen=True, eq=False)
class AccidentSources:
    """Members serve every scenario at once: each is drawn from a blend of them, and weighted for each."""

    scenarios: tuple[str, ...]
    places: tuple[str, ...]
    points: tuple[Floats, ...]
    """For each place, where on the mesh's water its accidents may happen."""
    covered: Floats
    """The share of each place that lies on the mesh."""
    accidents: Floats
    """A year, of all ships, shape (scenarios, places)."""
    spills: Floats
    """A year, shape (scenarios, places, size classes)."""
    spilled: Floats
    """kg a year, in the same shape."""

    def draw(self, quantile: float, random: np.random.Generator) -> Source:
        spills, spilled = (rates * self.covered[:, None] for rates in (self.spills, self.spilled))
        # Half by frequency and half by tonnage, so that neither small nor large spills are starved.
        chance = sum(part / part.sum() for part in (*spills, *spilled) if part.any())
        chance = chance / np.sum(chance)
        reach = np.cumsum(chance)
        place, size = np.unravel_index(np.searchsorted(reach / reach[-1], quantile, "right"), chance.shape)
        often, amount, drawn = spills[:, place, size], spilled[:, place, size], chance[place, size]
        mass = float(amount.sum() / often.sum())
        return Source(random.choice(self.points[place]), mass, often / drawn, amount / (mass * drawn))


def accident_sources(chain: Chain, mesh: Mesh) -> AccidentSources:
    record_ship = chain.record_ship or chain.scenario[0].ship
    ships = {name: outflow_distributions(name) for name in {record_ship, *(s.ship for s in chain.scenario)}}
    accidents, rates = [], []
    for scenario in chain.scenario:
        found = accident_sites(chain.risk, scenario.risk_scenario)
        if np.isnan(found.fleet.laden_tanker_share).any():
            raise InputError(f"chain.risk: {chain.risk} has no tankers; give its ships a laden_tanker_share")
        deadweight = load(ShipCase, scenario.ship).ship.deadweight
        accidents.append([sum(part.sum() for part in site.per_year.values()) for site in found.sites])
        rates.append(_spill_rates(found, ships[scenario.ship], deadweight, ships[record_ship]))
    points, covered = _on_the_mesh(found, mesh, chain.risk)
    spills, spilled = np.swapaxes(rates, 0, 1)
    if not (spills * covered[:, None]).any():
        raise InputError(
            f"chain.risk: no spill of {chain.risk} happens on the mesh; give a mesh that covers it"
        )
    names = tuple(site.place.name for site in found.sites)
    scenarios = tuple(scenario.name for scenario in chain.scenario)
    return AccidentSources(scenarios, names, points, covered, np.array(accidents), spills, spilled)


def _damage(ship: Outflow, cause: str) -> Distribution:
    return ship.bottom if accident_kind(cause) == "grounding" else ship.side


def _spill_rates(found: AccidentSites, ship: Outflow, deadweight: float, record_ship: Outflow) -> Floats:
    """Spills and kg a year, shape (2, places, size classes)."""
    rates = np.zeros((2, len(found.sites), SIZE_CLASSES))
    for cause, spills_on_record in found.spill_given_accident.items():
        breached = _breach_chance(spills_on_record, _damage(record_ship, cause), cause)
        damage = _damage(ship, cause)
        leaks = damage.volumes > 0
        masses = np.outer(found.fleet.deadweight / deadweight, damage.volumes[leaks] * ship.cargo_density)
        chances = breached * np.outer(found.fleet.laden_tanker_share, damage.probabilities[leaks])
        sizes = np.clip(np.log2(masses), 0, SIZE_CLASSES - 1).astype(int)
        for rate, each in zip(rates, (chances, chances * masses), strict=True):
            by_ship = np.array([np.bincount(*pair, SIZE_CLASSES) for pair in zip(sizes, each, strict=True)])
            for row, site in zip(rate, found.sites, strict=True):
                if cause in site.per_year:
                    row += site.per_year[cause] @ by_ship
    return rates


def _breach_chance(spills_on_record: float, record_hull: Distribution, cause: str) -> float:
    """The record counts spills, and outflows are given a breach: P(breach) = P(spill) / (1 − P₀)."""
    leaks = 1 - record_hull.parameters.p0
    if spills_on_record > leaks:
        warnings.warn(
            f"in a {accident_kind(cause)}, the risk case has {spills_on_record:.1%} of tankers spill, but "
            f"the hull on record leaks in only {leaks:.1%} of breaches, so every accident is taken to breach "
            "it; if the record is of single hulls, name one as chain.record_ship",
            TideslickWarning,
            stacklevel=2,
        )
        return 1.0
    return spills_on_record / leaks if leaks else 0.0


def _on_the_mesh(found: AccidentSites, mesh: Mesh, risk: str) -> tuple[tuple[Floats, ...], Floats]:
    places = [site.place for site in found.sites]
    if places[0].line is None:
        raise InputError(f"chain.risk: {risk} does not say where its sections are; give waterway.positions")
    if places[0].in_degrees != mesh.frame.in_degrees and not (places[0].in_degrees and mesh.frame.on_earth):
        raise InputError(
            f"chain.risk: the positions of {risk} are not in the mesh's coordinates; convert them"
        )
    points, covered = zip(*(along(place.on_plane(mesh.frame), mesh) for place in places), strict=True)
    return points, np.array(covered)
