"""Fit the outline to the local element size: drop corners that do not matter, then divide long sides."""

import heapq

import numpy as np
from scipy.spatial import KDTree

from tideslick.arrays import Floats
from tideslick.mesh.build.domain import Ring
from tideslick.mesh.build.sizing import SizeField

# Fractions of the local size
TOLERANCE = 0.12  # how far the shore may move
SHORT_SIDE = 0.6
TOLERANCE_BESIDE_SHORT_SIDE = 0.45
# Fractions of the smallest size
SHORTEST_SIDE = 0.75
CLEARANCE = 0.3  # how thin land may become
NEEDLE = np.radians(345)  # the water's angle round the tip of a pier that has lost its width
SHARP, TOO_SHARP = np.radians(60), np.radians(35)  # corners of the water


class _Outline:
    """All the rings as one linked list of corners, held as complex numbers."""

    def __init__(self, rings: list[Ring], field: SizeField) -> None:
        points = np.vstack([ring.points for ring in rings])
        counts = [len(ring.points) for ring in rings]
        self.members = np.split(np.arange(len(points)), np.cumsum(counts[:-1]))
        self.z = points @ np.array([1, 1j])
        self.labels = np.concatenate([ring.labels for ring in rings])
        self.after = np.concatenate([np.roll(members, -1) for members in self.members])
        self.before = np.concatenate([np.roll(members, 1) for members in self.members])
        self.alive = np.ones(len(points), dtype=bool)
        self.dropped: list[list[int]] = [[] for _ in points]  # the corners that each side has replaced
        self.size, self.smallest, self.tree = field(points), field.rules.smallest, KDTree(points)

    def cost(self, i: int) -> float:
        """How far the shore moves if corner i goes, as a fraction of what is allowed there."""
        a, b = self.before[i], self.after[i]
        if self.labels[a] != self.labels[i] or self.after[b] == a:
            return np.inf
        moved = _distance(self.z[[*self.dropped[a], i, *self.dropped[i]]], self.z[a], self.z[b]).max()
        shorter = min(abs(self.z[i] - self.z[a]), abs(self.z[b] - self.z[i]))
        allowed = self.size[i] * (
            TOLERANCE_BESIDE_SHORT_SIDE if shorter < SHORT_SIDE * self.size[i] else TOLERANCE
        )
        if self._must_go(i):
            allowed = max(allowed, 1.5 * self.smallest)
        return float(moved / allowed)

    def may_drop(self, i: int) -> bool:
        """Not if the new side would cross or graze another, or make a sharp corner of water or land."""
        a, b = self.before[i], self.after[i]
        for was, becomes in (
            (self._angle(self.before[a], a, i), self._angle(self.before[a], a, b)),
            (self._angle(i, b, self.after[b]), self._angle(a, b, self.after[b])),
        ):
            if becomes < min(was - 1e-6, TOO_SHARP if self._must_go(i) else SHARP):
                return False
            if becomes > max(was + 1e-6, NEEDLE) and not self._must_go(i):
                return False
        za, zi, zb = self.z[[a, i, b]]
        reach = max(abs(za - zi), abs(zb - zi)) + self.smallest
        near = np.array(self.tree.query_ball_point((zi.real, zi.imag), reach))
        others = self.z[near[self.alive[near] & (near != a) & (near != i) & (near != b)]]
        turns = np.array([(np.conj(q - p) * (others - p)).imag for p, q in ((za, zi), (zi, zb), (zb, za))])
        swept = (turns > 0).all(axis=0) | (turns < 0).all(axis=0)
        gap = np.minimum(_distance(others, za, zi), _distance(others, zi, zb))
        return not (
            swept | (_distance(others, za, zb) < np.minimum(0.99 * gap, CLEARANCE * self.smallest))
        ).any()

    def drop(self, i: int) -> tuple[int, int]:
        """Remove a corner, and return its neighbours."""
        a, b = self.before[i], self.after[i]
        self.dropped[a] += [i, *self.dropped[i]]
        self.after[a], self.before[b], self.alive[i] = b, a, False
        return a, b

    def _must_go(self, i: int) -> bool:
        """Whether the corner would force a tiny or a thin triangle."""
        a, b = self.before[i], self.after[i]
        return (
            np.abs(self.z[[a, b]] - self.z[i]).min() < SHORTEST_SIDE * self.smallest
            or self._angle(a, i, b) < TOO_SHARP
        )

    def _angle(self, a: int, i: int, b: int) -> float:
        """The water's angle at corner i, from 0 to 2π."""
        return float(np.angle((self.z[a] - self.z[i]) * np.conj(self.z[b] - self.z[i])) % (2 * np.pi))


def _distance(z: np.ndarray, a: complex, b: complex) -> Floats:
    """From points to the segment a–b."""
    along = (((z - a) * np.conj(b - a)).real / max(abs(b - a) ** 2, 1e-300)).clip(0, 1)
    return np.abs(z - a - along * (b - a))


def simplify(rings: list[Ring], field: SizeField) -> list[Ring]:
    """Drop corners, the cheapest first. The ends of named boundaries stay."""
    outline = _Outline(rings, field)
    for _ in range(2):  # a corner that was blocked may be free once others have gone
        queue = sorted((outline.cost(i), i) for i in np.flatnonzero(outline.alive).tolist())
        while queue and queue[0][0] < 1:
            cost, i = heapq.heappop(queue)
            if outline.alive[i] and cost == outline.cost(i) and outline.may_drop(i):
                for neighbour in outline.drop(i):
                    heapq.heappush(queue, (outline.cost(neighbour), neighbour))
    kept = [outline.alive[members] for members in outline.members]
    return [Ring(ring.points[keep], ring.labels[keep]) for ring, keep in zip(rings, kept, strict=True)]


def divide(ring: Ring, field: SizeField) -> Ring:
    """Cut each side into pieces that follow the size field."""
    sides = ring.ends - ring.points
    lengths = np.linalg.norm(sides, axis=1)
    alongs = [np.linspace(0, 1, 2 + int(2 * length / field.rules.smallest)) for length in lengths]
    probes = [
        start + along[:, None] * side for start, side, along in zip(ring.points, sides, alongs, strict=True)
    ]
    sizes = np.split(field(np.vstack(probes)), np.cumsum([len(along) for along in alongs[:-1]]))
    pieces = []
    for start, side, length, along, size in zip(ring.points, sides, lengths, alongs, sizes, strict=True):
        elements = np.r_[0, np.cumsum(length * np.diff(along) * 2 / (size[1:] + size[:-1]))]
        count = max(1, int(elements[-1] + 0.6))
        fractions = np.interp(np.arange(count) * elements[-1] / count, elements, along)
        pieces.append(start + fractions[:, None] * side)
    return Ring(np.vstack(pieces), np.repeat(ring.labels, [len(piece) for piece in pieces]))
