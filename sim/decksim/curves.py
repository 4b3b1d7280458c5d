"""Measures of a force-displacement record: peak, stiffness, yield, envelope and energy.

Any consistent units will do. The measures of a monotonic curve read its positive side; for a
cyclic record, take its `envelope` first. Definitions follow ASTM E2126.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from decksim.arrays import Floats

ELASTIC_FRACTION = 0.4
FAILURE_FRACTION = 0.8
# A turn smaller than this share of the largest displacement is noise, not a reversal.
REVERSAL_TOLERANCE = 0.005


class Curve(NamedTuple):
    """Force against displacement."""

    displacement: Floats
    force: Floats


class Point(NamedTuple):
    """One point of a curve."""

    displacement: float
    force: float


@dataclass(frozen=True)
class Eeep:
    """The equivalent energy elastic-plastic curve.

    Where `reached_failure` is false the force never fell to 80% of its peak, so the ultimate
    displacement and the ductility are lower bounds.
    """

    stiffness: float
    yield_force: float
    ultimate_displacement: float
    energy: float
    reached_failure: bool

    @property
    def yield_displacement(self) -> float:
        return self.yield_force / self.stiffness

    @property
    def ductility(self) -> float:
        return self.ultimate_displacement / self.yield_displacement


def peak(displacement: ArrayLike, force: ArrayLike) -> Point:
    """The first point at which the force is greatest."""
    d, f = _checked(displacement, force)
    top = int(np.argmax(f))
    return Point(float(d[top]), float(f[top]))


def secant_stiffness(
    displacement: ArrayLike, force: ArrayLike, fraction: float = ELASTIC_FRACTION
) -> float:
    """Slope from the origin to where the force first reaches `fraction` of its peak."""
    d, f = _from_origin(displacement, force)
    level = fraction * float(f.max())
    if level <= 0:
        raise ValueError("the curve carries no positive force, so it has no stiffness")
    reached = _crossing(d, f, int(np.argmax(f >= level)), level)
    if reached <= 0:
        raise ValueError(f"the displacement is not positive at {fraction:.0%} of the peak force")
    return level / reached


def failure_point(
    displacement: ArrayLike, force: ArrayLike, fraction: float = FAILURE_FRACTION
) -> Point | None:
    """Where the force first falls to `fraction` of its peak, or None if it never does."""
    d, f, failed = _up_to_failure(*_checked(displacement, force), fraction)
    return Point(float(d[-1]), float(f[-1])) if failed else None


def eeep(displacement: ArrayLike, force: ArrayLike) -> Eeep:
    """The elastic-plastic curve with the same stiffness, and the same area up to failure."""
    stiffness = secant_stiffness(displacement, force)
    d, f, failed = _up_to_failure(*_from_origin(displacement, force), FAILURE_FRACTION)
    ultimate, area = float(d[-1]), float(np.trapezoid(f, d))
    discriminant = ultimate**2 - 2 * area / stiffness
    if discriminant >= -1e-12 * ultimate**2:
        yield_force = stiffness * (ultimate - max(discriminant, 0.0) ** 0.5)
    else:  # No such curve encloses this much area; the standard then allows 85% of the peak.
        yield_force = 0.85 * float(f.max())
    return Eeep(stiffness, yield_force, ultimate, area, failed)


def reversals(displacement: ArrayLike, tolerance: float | None = None) -> NDArray[np.intp]:
    """Indices at which the displacement turns back by more than `tolerance`.

    The default tolerance is 0.5% of the largest displacement. Neither end is a reversal.
    """
    d = np.asarray(displacement, dtype=float)
    if d.size < 3:
        return np.empty(0, dtype=np.intp)
    band = _band(d, tolerance)
    steps = np.diff(d)
    moving = np.flatnonzero(steps)
    rising = steps[moving] > 0
    candidates = np.append(moving[:-1][rising[:-1] != rising[1:]] + 1, d.size - 1)

    turns: list[int] = []
    heading, furthest_at, furthest = 0, 0, float(d[0])
    for index, value in zip(candidates.tolist(), d[candidates].tolist(), strict=True):
        move = value - furthest
        if move * heading > 0:
            furthest_at, furthest = index, value
        elif abs(move) > band:
            if heading:
                turns.append(furthest_at)
            heading, furthest_at, furthest = (1 if move > 0 else -1), index, value
    return np.array(turns, dtype=np.intp)


def envelope(
    displacement: ArrayLike, force: ArrayLike, side: int = 1, tolerance: float | None = None
) -> Curve:
    """The backbone of a record's positive (`side` 1) or negative (-1) side, as magnitudes.

    It starts at the origin and its displacement always increases. Each excursion that goes
    further than any before it adds the new ground it covers, from its greatest force there on.
    Repeated and trailing cycles add nothing, and a monotonic curve is its own envelope.
    """
    d, f = (side * values for values in _checked(displacement, force))
    band = _band(d, tolerance)
    advancing = d > np.maximum.accumulate(np.concatenate(([0.0], d[:-1])))
    kept = [np.empty(0, dtype=np.intp)]
    reached = 0.0
    for start, end in pairwise([-1, *reversals(d, band).tolist(), d.size - 1]):
        new = start + 1 + np.flatnonzero(advancing[start + 1 : end + 1])
        if new.size and d[new[-1]] > reached + band:
            kept.append(new[np.argmax(f[new]) :] if reached else new)
            reached = float(d[new[-1]])
    points = np.concatenate(kept)
    return Curve(np.concatenate(([0.0], d[points])), np.concatenate(([0.0], f[points])))


def mean_envelope(displacement: ArrayLike, force: ArrayLike) -> Curve:
    """The mean of both sides' envelopes, as far as both reach; of a one-sided test, that side."""
    shorter, longer = sorted(
        (envelope(displacement, force, side) for side in (1, -1)),
        key=lambda curve: float(curve.displacement[-1]),
    )
    reach = shorter.displacement[-1]
    if reach < 0.25 * longer.displacement[-1]:
        return longer
    d = np.union1d(shorter.displacement, longer.displacement[longer.displacement < reach])
    return Curve(d, (np.interp(d, *shorter) + np.interp(d, *longer)) / 2)


def cumulative_energy(displacement: ArrayLike, force: ArrayLike) -> Floats:
    """Work done on the specimen up to each point, stored elastic energy included."""
    d, f = _checked(displacement, force)
    return np.concatenate(([0.0], np.cumsum(np.diff(d) * (f[1:] + f[:-1]) / 2)))


def cycle_energies(
    displacement: ArrayLike, force: ArrayLike, tolerance: float | None = None
) -> Floats:
    """Work done in each cycle; a last push that never turns back is not a cycle.

    A reversed cycle ends where it comes back through zero displacement, and a one-sided cycle at
    the bottom of its unloading.
    """
    d, f = _checked(displacement, force)
    turns = reversals(d, tolerance).tolist()
    if not turns:
        return np.empty(0)
    if d[turns[0]] < d[0]:
        d, f = -d, -f
    work = cumulative_energy(d, f)
    marks = [*turns, d.size - 1, d.size - 1]
    ends = [
        _work_at_return(d, f, work, marks[i + 1], marks[i + 2]) for i in range(0, len(turns), 2)
    ]
    return np.diff([0.0, *ends])


def _work_at_return(d: Floats, f: Floats, work: Floats, bottom: int, top: int) -> float:
    """The work done when the climb from `bottom` to `top` comes closest to zero displacement."""
    if d[bottom] >= 0:
        return float(work[bottom])
    if d[top] <= 0:
        return float(work[top])
    last = bottom + int(np.argmax(d[bottom : top + 1] >= 0)) - 1
    force_at_zero = _crossing(f, d, last + 1, 0.0)
    return float(work[last] - d[last] * (f[last] + force_at_zero) / 2)


def _up_to_failure(d: Floats, f: Floats, fraction: float) -> tuple[Floats, Floats, bool]:
    top = int(np.argmax(f))
    level = fraction * float(f[top])
    fallen = np.flatnonzero(f[top:] <= level)
    if level <= 0 or not fallen.size:
        return d, f, False
    end = top + int(fallen[0])
    return np.append(d[:end], _crossing(d, f, end, level)), np.append(f[:end], level), True


def _crossing(x: Floats, y: Floats, after: int, level: float) -> float:
    """The x at which y passes `level`, between point `after` and the one before it."""
    if after == 0:
        return float(x[0])
    share = (level - y[after - 1]) / (y[after] - y[after - 1])
    return float(x[after - 1] + share * (x[after] - x[after - 1]))


def _band(d: Floats, tolerance: float | None) -> float:
    return REVERSAL_TOLERANCE * float(np.abs(d).max()) if tolerance is None else tolerance


def _from_origin(displacement: ArrayLike, force: ArrayLike) -> Curve:
    d, f = _checked(displacement, force)
    if d[0] > 0 and f[0] > 0:
        return Curve(np.concatenate(([0.0], d)), np.concatenate(([0.0], f)))
    return Curve(d, f)


def _checked(displacement: ArrayLike, force: ArrayLike) -> Curve:
    d, f = np.asarray(displacement, dtype=float), np.asarray(force, dtype=float)
    if d.ndim != 1 or d.shape != f.shape or not d.size:
        raise ValueError("a curve needs as many forces as displacements, and at least one")
    if not (np.isfinite(d).all() and np.isfinite(f).all()):
        raise ValueError("a curve must hold finite numbers only")
    return Curve(d, f)
