"""From a tanker to its outflow in collisions and strandings."""

from dataclasses import dataclass

from tideslick.arrays import Floats
from tideslick.risk.outflow import damage
from tideslick.risk.outflow.distribution import Distribution, Parameters
from tideslick.risk.outflow.loss import bottom_outflow, side_outflow
from tideslick.risk.outflow.tanker import Tanker

TIDE_FALLS = (0.0, 2.5)
TIDE_WEIGHTS = (0.7, 0.3)
SIDE_AND_BOTTOM_WEIGHTS = (0.4, 0.6)


@dataclass(frozen=True, eq=False)
class Outcome:
    """The damage cases of one kind of accident, and the outflow of each in cubic metres."""

    cases: damage.DamageCases
    volumes: Floats

    @property
    def distribution(self) -> Distribution:
        return Distribution.of(self.volumes, self.cases.probability)


@dataclass(frozen=True, eq=False)
class Outflow:
    ship: Tanker
    collision: Outcome
    strandings: tuple[Outcome, ...]
    """One for each of TIDE_FALLS."""

    @property
    def cargo_density(self) -> float:
        return self.ship.cargo_density

    @property
    def side(self) -> Distribution:
        return self.collision.distribution

    @property
    def bottom(self) -> Distribution:
        """Over both tides."""
        return Distribution.mixture(TIDE_WEIGHTS, [tide.distribution for tide in self.strandings])

    @property
    def combined(self) -> Distribution:
        return Distribution.mixture(SIDE_AND_BOTTOM_WEIGHTS, [self.side, self.bottom])

    @property
    def bottom_parameters(self) -> Parameters:
        return Parameters.weighted(TIDE_WEIGHTS, [tide.distribution.parameters for tide in self.strandings])

    @property
    def parameters(self) -> Parameters:
        return Parameters.weighted(SIDE_AND_BOTTOM_WEIGHTS, [self.side.parameters, self.bottom_parameters])


def assess(ship: Tanker) -> Outflow:
    """All five variables of each damage, integrated exactly."""
    return _outflow(ship, damage.side_damage(ship), damage.bottom_damage(ship), ship.overpressure)


def assess_as_example(ship: Tanker) -> Outflow:
    """The resolution's worked example: coarse steps, and the inert gas forgotten when the tide falls."""
    return _outflow(ship, damage.example_side_damage(ship), damage.example_bottom_damage(ship), 0.0)


def _outflow(
    ship: Tanker, side: damage.DamageCases, bottom: damage.DamageCases, low_tide_overpressure: float
) -> Outflow:
    strandings = tuple(
        Outcome(bottom, bottom_outflow(ship, bottom.breached, fall, overpressure))
        for fall, overpressure in zip(TIDE_FALLS, (ship.overpressure, low_tide_overpressure), strict=True)
    )
    return Outflow(ship, Outcome(side, side_outflow(ship, side.breached)), strandings)
