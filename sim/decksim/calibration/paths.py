"""A record reduced to the few hundred points on which a law is fitted and replayed."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from decksim import curves
from decksim.arrays import Floats
from decksim.curves import Curve

# A test whose slip the other way stays below this share is fitted on its main side only.
ONE_SIDED = 0.35
# Shares of the largest slip: turns below the first are noise, and all above the second are real.
_SMALLEST_TURN, _CLEAR_TURN = 0.015, 0.05
_FULL_LOOPS = 0.4
_WINDOWS_A_LEG = 80
_MOST_POINTS_A_LEG = 40
_FEWEST_POINTS_A_LEG = 6


@dataclass(frozen=True)
class Path:
    """Slip, force and the work done so far, at points that crowd near each reversal."""

    slip: Floats
    force: Floats
    work: Floats

    def through(self, slip: float) -> "Path":
        """Return the path with one more point, where it first passes a slip on either side."""
        after = int(np.argmax(np.abs(self.slip) > slip))
        if not after:
            return self
        pair = slice(after - 1, after + 1)
        outward = np.sign(self.slip[after]) * self.slip[pair]
        return Path(
            *(
                np.insert(values, after, np.interp(slip, outward, values[pair]))
                for values in (self.slip, self.force, self.work)
            )
        )


def pushed(slip: Floats, force: Floats) -> Curve:
    """Return a monotonic record from the origin to its furthest slip, never stepping back."""
    end = int(np.argmax(slip)) + 1
    advancing = np.maximum.accumulate(np.maximum(slip[:end], 0.0))
    return Curve(np.append(0.0, advancing), np.append(0.0, force[:end]))


def main_side(slip: Floats, force: Floats) -> Curve:
    """Return a record with whatever happened at negative slips taken out."""
    return Curve(np.maximum(slip, 0.0), np.where(slip > 0, force, 0.0))


def is_one_sided(slip: Floats) -> bool:
    return bool(-slip.min() < ONE_SIDED * slip.max())


def outermost(slip: Floats, force: Floats) -> Curve:
    """Return the lowest curve with a single peak that covers a cyclic record's positive side."""
    order = np.argsort(slip)[np.count_nonzero(slip <= 0) :]
    slip, force = np.append(0.0, slip[order]), np.append(0.0, force[order])
    from_beyond = np.maximum.accumulate(force[::-1])[::-1]
    return Curve(slip, np.minimum(np.maximum.accumulate(force), from_beyond))


def backbone_of(slip: Floats, force: Floats) -> Curve:
    """Return what a cyclic record shows of its backbone.

    Full loops pass zero slip under much of their force, so that their outline says nothing of
    the stiffness. They show the backbone only where they first reach each slip.
    """
    passing = force[1:][(slip[:-1] < 0) & (slip[1:] >= 0)]
    if passing.size and np.median(passing[passing.size // 2 :]) > _FULL_LOOPS * force.max():
        new = slip > np.maximum.accumulate(np.append(0.0, slip[:-1]))
        return outermost(slip[new], force[new])
    return outermost(slip, force)


def turn_tolerance(slip: Floats) -> float:
    return _SMALLEST_TURN * float(np.abs(slip).max())


def steadied(slip: Floats, force: Floats) -> Curve:
    """Average a densely logged cyclic record, so that its gauge's jitter makes no reversals."""
    legs = curves.reversals(slip, _CLEAR_TURN * float(np.abs(slip).max())).size + 1
    window = slip.size // (legs * _WINDOWS_A_LEG)
    if window < 2:
        return Curve(slip, force)
    whole = slip.size // window * window
    return Curve(*(values[:whole].reshape(-1, window).mean(axis=1) for values in (slip, force)))


def cycled(slip: Floats, force: Floats) -> Path:
    """Resample each leg of a cyclic record. The work is that of the whole record."""
    work = curves.cumulative_energy(slip, force)
    longest = float(np.ptp(slip))
    legs = [np.zeros((3, 1))]
    turns = curves.reversals(slip, turn_tolerance(slip)).tolist()
    for start, end in pairwise([0, *turns, slip.size - 1]):
        leg = slice(start, end + 1)
        travel = slip[end] - slip[start]
        way = 1.0 if travel > 0 else -1.0
        count = max(int(_MOST_POINTS_A_LEG * np.sqrt(abs(travel) / longest)), _FEWEST_POINTS_A_LEG)
        at = slip[start] + travel * (1 - np.cos(np.linspace(0, np.pi, count + 1)[1:])) / 2
        reached = np.maximum.accumulate(way * slip[leg])
        sampled = (np.interp(way * at, reached, values[leg]) for values in (force, work))
        legs.append(np.array([at, *sampled]))
    return Path(*np.hstack(legs))
