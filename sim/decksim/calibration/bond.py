"""The mean shear-bond law of several pull-out tests."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np

from decksim.arrays import Floats
from decksim.curves import Curve
from decksim.errors import InputError
from decksim.laws.bond import ADHESION_SLIP
from decksim.laws.load_slip import rounded
from decksim.units import INCH, LENGTH, SMALL_STRESS

# Slips within twice that of adhesion are as good as none to a laboratory's gauge.
_NO_SLIP = 2 * ADHESION_SLIP
_FIRST_INTERLOCK = 0.01 * INCH
_LEAST_RISE = 0.05
_LEAST_ADHESION = 0.25
_TAIL = 0.1
_GRID = 60
_LEAST_STRESS = 1e-3


def interlock_peak(curve: Curve) -> tuple[float, float]:
    """Return the slip and stress of the peak that follows the loss of adhesion.

    A curve that only falls after that loss has its interlock read at a slip of 0.01 in.
    """
    slip, stress = (values[curve.displacement > _NO_SLIP] for values in curve)
    if slip.size < 3 or slip[-1] <= 2 * _FIRST_INTERLOCK:
        raise InputError("a pull-out test must slip by more than 0.02 in. Check --slip-unit.")
    rise = np.maximum.accumulate(stress[::-1])[::-1] - stress
    dip = int(rise.argmax())
    if rise[dip] < _LEAST_RISE * curve.force.max():
        first = max(_FIRST_INTERLOCK, float(slip[0]))
        return first, float(np.interp(first, slip, stress))
    top = dip + int(stress[dip:].argmax())
    return float(slip[top]), float(stress[top])


def mean_bond(curves: Sequence[Curve]) -> dict[str, Any]:
    """Return a BondLaw's backbone. The curves are stretched to share their peak, and averaged."""
    tops = np.array([interlock_peak(curve) for curve in curves])
    peak_slip, peak = tops.mean(axis=0)
    end = max(float(np.mean([curve.displacement[-1] for curve in curves])), 1.1 * peak_slip)
    before = _NO_SLIP + (peak_slip - _NO_SLIP) * np.linspace(0, 1, _GRID) ** 2
    after = np.linspace(peak_slip, end, _GRID)

    def mean_stress(slips: Floats) -> Floats:
        shares = [
            np.interp(np.interp(slips, [0, peak_slip, end], [0, at, slip[-1]]), slip, stress) / top
            for (slip, stress), (at, top) in zip(curves, tops, strict=True)
        ]
        stresses: Floats = peak * np.clip(np.mean(shares, axis=0), _LEAST_STRESS, 1)
        return stresses

    adhesion = float(np.mean([stress[slip <= _NO_SLIP].max() for slip, stress in curves]))
    bonded = adhesion > _LEAST_ADHESION * peak
    start = (ADHESION_SLIP, adhesion) if bonded else (0.0, 0.0)
    rising = _two_corners(before, mean_stress(before), start, (peak_slip, peak))
    falling = mean_stress(after)
    residual = float(falling[-int(_TAIL * _GRID) :].mean())
    softening, (residual_slip, _) = _two_corners(after, falling, (peak_slip, peak), None, residual)
    return {
        "peak_stress": rounded(peak, SMALL_STRESS),
        "slip_at_peak": rounded(peak_slip, LENGTH),
        "residual_stress": rounded(residual, SMALL_STRESS),
        "residual_slip": rounded(residual_slip, LENGTH),
        "rising": [_written(*point) for point in rising],
        "softening": [_written(*softening)],
        "adhesion": rounded(adhesion, SMALL_STRESS) if bonded else None,
    }


_Point = tuple[float, float]


def _two_corners(
    slips: Floats, stresses: Floats, start: _Point, end: _Point | None, residual: float = 0.0
) -> tuple[_Point, _Point]:
    """The two points of a curve that best outline it. With no end, it levels off at the second."""
    lengths = np.gradient(slips)

    def corners(pair: tuple[int, int]) -> tuple[_Point, _Point]:
        i, j = pair
        return (slips[i], stresses[i]), (slips[j], stresses[j] if end else residual)

    def misfit(pair: tuple[int, int]) -> float:
        line = np.array([start, *corners(pair), *([end] if end else [])]).T
        return float(lengths @ np.square(np.interp(slips, *line) - stresses))

    inner = range(slips.size - 1) if end else range(1, slips.size)
    return corners(min(combinations(inner, 2), key=misfit))


def _written(slip: float, stress: float) -> _Point:
    return rounded(slip, LENGTH), rounded(stress, SMALL_STRESS)
