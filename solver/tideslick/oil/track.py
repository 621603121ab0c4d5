"""Follow one release through time."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from tideslick.arrays import Floats
from tideslick.errors import InputError
from tideslick.forcing.wind import Wind
from tideslick.mesh.locate import locate
from tideslick.oil import motora
from tideslick.oil.drift import drift
from tideslick.oil.parcels import AFLOAT, LANDFALL, NEVER, PARCEL
from tideslick.oil.properties import Oil
from tideslick.oil.release import FIRST_AGE, Release, new_parcels, place, similarity_patch
from tideslick.oil.spreading import CELL_SPACINGS, Site, Spreading
from tideslick.oil.stranding import refloat, shore_mass
from tideslick.oil.waters import Records, Waters, boom_segments
from tideslick.oil.weathering import ageing, evaporate_as_study, weather

SPREADING_SUBSTEPS = 12  # in one step, once the slick is no longer young
SCATTERED = 4.0  # parcels this many times further apart than in a round slick are patches on their own
FEWEST_BORN = 4  # parcels in each step of a lasting release


@dataclass(frozen=True, eq=False)
class Tracking:
    """The physics and the numerical settings. The defaults are the product's."""

    windage: float = 0.03
    windage_angle: float = 0.0
    """Degrees clockwise from downwind."""
    diffusivity: float = 2.0
    refloat_half_life: float | None = 86400.0
    study: bool = False
    """The study's evaporation in place of real weathering."""
    temperature: float = 25.0
    film_thickness: float | None = None
    booms: Records = field(default_factory=boom_segments)
    strands: bool = True
    """If false, parcels slide along the shore: for tracing back from a place on it."""
    parcels: int = 20_000
    step: float = 300.0


@dataclass(frozen=True, eq=False)
class Snapshot:
    """The oil at one time. Its arrays are the tracker's own: copy what must outlive the next step."""

    time: float
    parcels: Records
    """Those released so far; `parcels.PARCEL` lists the fields."""
    landfall: Records
    """For each outline edge; see `parcels.LANDFALL`."""
    released: float
    evaporated: float
    dispersed: float
    widest_spacing: float
    """A parcel with no neighbour within this many metres is a patch on its own."""

    @property
    def afloat(self) -> Records:
        """A copy of the parcels on the water."""
        return self.parcels[self.parcels["state"] == AFLOAT]

    def shore_mass(self) -> Floats:
        """The kilograms on each outline edge."""
        return shore_mass(self.parcels, self.landfall)

    def budget(self) -> dict[str, float]:
        """Kilograms released, then the five places where they are."""
        afloat, stranded, left = np.bincount(self.parcels["state"], self.parcels["mass"], 3)
        return {
            "released": self.released,
            "afloat": float(afloat),
            "evaporated": self.evaporated,
            "dispersed": self.dispersed,
            "stranded": float(stranded + self.landfall["stain"].sum()),
            "left_domain": float(left),
        }


def track(
    waters: Waters,
    wind: Wind | None,
    release: Release,
    tracking: Tracking,
    times: Floats,
    seed: int | np.random.SeedSequence = 0,
) -> Iterator[Snapshot]:
    """Yield the oil at each of `times`. If they fall, a tracer is followed back from its release."""
    times = np.asarray(times, dtype=float)
    backward = times[-1] < times[0] or (len(times) == 1 and release.oil is None and times[0] < release.time)
    if backward and (release.oil is not None or release.over):
        raise InputError("oil cannot weather backwards; trace back an instant release with oil=None")
    first, last = sorted((release.time, times[-1]))
    if len(waters.times) > 1 and (first < waters.times[0] - 1 or last > waters.times[-1] + 1):
        raise InputError(
            f"the currents cover {waters.times[0] / 3600:g} h to {waters.times[-1] / 3600:g} h, "
            f"but the slick needs {first / 3600:g} h to {last / 3600:g} h; shorten the run"
        )
    slick = _Slick(waters, wind, release, tracking, times[-1], np.random.default_rng(seed))
    for time in times:
        if time <= release.time if backward else time >= release.time:
            slick.run_to(float(time))
        yield slick.snapshot(float(time))


class _Slick:
    """The state between steps, and the order in which the processes act."""

    def __init__(
        self,
        waters: Waters,
        wind: Wind | None,
        release: Release,
        tracking: Tracking,
        end: float,
        random: np.random.Generator,
    ) -> None:
        self.waters, self.wind, self.release, self.tracking = waters, wind, release, tracking
        self.random, self.end = random, end
        self.source = int(locate(waters.mesh, [release.x, release.y])[0][0])
        if self.source < 0:
            raise InputError("the release is not on the mesh's water; move it")
        self.store = np.zeros(tracking.parcels, dtype=PARCEL)
        self.parcels = self.store[:0]
        self.landfall = np.zeros(len(waters.shore), dtype=LANDFALL)
        self.landfall["first"] = NEVER
        self.time = float(release.time)
        self.released = self.evaporated = self.dispersed = self.coefficient = 0.0
        self.spreading: Spreading | None = None
        if (oil := release.oil) is not None:
            self.coefficient = motora.spreading_coefficient(oil.density, oil.viscosity(tracking.temperature))

    def snapshot(self, time: float) -> Snapshot:
        totals = (self.released, self.evaporated, self.dispersed)
        return Snapshot(time, self.parcels, self.landfall, *totals, self._widest_spacing(time))

    def run_to(self, time: float) -> None:
        if not self.release.over and not len(self.parcels):
            self._add(self.release.mass, np.full(self.tracking.parcels, self.time), FIRST_AGE)
        shut_off = self.release.time + self.release.over
        for target in (shut_off, time) if self.time < shut_off < time else (time,):
            steps = math.ceil(abs(target - self.time) / self.tracking.step * (1 - 1e-12))
            for end in np.linspace(self.time, target, steps + 1)[1:].tolist():
                self._step(self.time, end)
                self.time = end

    def _step(self, start: float, end: float) -> None:
        waters, tracking = self.waters, self.tracking
        if self.release.over and start < self.release.time + self.release.over:
            self._pour(start, end)
        parcels, dry = self.parcels, waters.dry_nodes(end)
        if tracking.refloat_half_life:
            refloat(parcels, waters.triangles, dry, abs(end - start), tracking.refloat_half_life, self.random)
        site = Site(waters.triangles, waters.shore, dry, tracking.booms, self.landfall)
        drift(
            parcels,
            *site,
            waters.times,
            waters.velocity,
            self._wind((start + end) / 2),
            tracking.windage * np.exp(-1j * np.radians(tracking.windage_angle)),
            self.random.standard_normal((len(parcels) if tracking.diffusivity else 0, 2)),
            float(tracking.diffusivity),
            bool(tracking.strands),
            start,
            end,
        )
        if (oil := self.release.oil) is not None and self.spreading is not None:
            age = max(start - self.release.time, FIRST_AGE)
            shortest = min(tracking.step / SPREADING_SUBSTEPS, age / 30)
            since = min(self.release.time + age, end)
            self.spreading.run(parcels, site, since, end, shortest, self._widest_spacing(end))
            self._weather(oil, start, end)

    def _weather(self, oil: Oil, start: float, end: float) -> None:
        tracking = self.tracking
        if not tracking.study:
            film = float(tracking.film_thickness or 0)
            to_air, to_water = weather(self.parcels, ageing(oil, tracking.temperature), film, start, end)
            self.evaporated += to_air
            self.dispersed += to_water
        elif self.evaporated < (1 - 1e-9) * motora.VOLATILE_FRACTION * self.released:
            middle = (start + end) / 2
            spilled = float(self.release.released(middle))
            age = motora.spreading_age(middle - self.release.time, self.release.over)
            radius = motora.radius(self.coefficient, (spilled - self.evaporated) / oil.density, age)
            self.evaporated += evaporate_as_study(
                self.parcels, float(np.pi * radius**2 / spilled), start, end
            )

    def _widest_spacing(self, time: float) -> float:
        """A few times the distance between parcels if the whole slick lay in open water."""
        release = self.release
        if release.oil is None or not len(self.parcels):
            return 0.0
        age = max(time - release.time, FIRST_AGE)
        calm = motora.radius(self.coefficient, self.released / release.oil.density, age)
        radius = max(float(calm), release.radius) + math.sqrt(2 * self.tracking.diffusivity * age)
        return SCATTERED * radius * math.sqrt(np.pi / len(self.parcels))

    def _pour(self, start: float, end: float) -> None:
        """Release one step's oil, with its parcels' births spread through the step."""
        mass = float(self.release.released(end)) - self.released
        if mass <= 0:  # a sliver of a step, left by rounding
            return
        count = max(round(self.tracking.parcels * mass / float(self.release.released(self.end))), FEWEST_BORN)
        births = start + (end - start) * (self.random.permutation(count) + 0.5) / count
        self._add(mass, births, min(FIRST_AGE, end - start))

    def _add(self, mass: float, births: Floats, age: float) -> None:
        release, count = self.release, len(births)
        new, radius = new_parcels(release, self.source, mass, births), release.radius
        if release.oil is not None:
            volume = mass / release.oil.density
            radius = max(radius, float(motora.radius(self.coefficient, volume, age)))
            new["thickness"] = volume / (np.pi * radius**2)
            if self.spreading is None:
                cell = CELL_SPACINGS * radius * math.sqrt(np.pi / count)
                self.spreading = Spreading(
                    self.coefficient, float(release.oil.density), self.tracking.diffusivity, cell
                )
        offsets = similarity_patch(count, radius, self.random.uniform(0, 2 * np.pi) if release.over else 0.0)
        place(
            new,
            offsets,
            self.waters.triangles,
            self.waters.dry_nodes(self.time),
            self.tracking.booms,
            self.time,
        )
        total = len(self.parcels) + count
        if total > len(self.store):
            self.store = np.concatenate([self.store, np.zeros(total, dtype=PARCEL)], dtype=PARCEL)
        self.store[len(self.parcels) : total] = new
        self.parcels = self.store[:total]
        self.released += mass

    def _wind(self, time: float) -> Floats:
        """On the plane's axes, shape (1, nodes, 2); a uniform wind is turned as at the source."""
        if self.wind is None:
            return np.zeros((1, 1, 2))
        east, north = self.wind.at(time)
        turn = self.waters.turn
        if len(east) == 1:
            turn = turn[self.waters.mesh.triangles[self.source, 0]]
        return ((east + 1j * north) * turn).view(float).reshape(1, -1, 2)
