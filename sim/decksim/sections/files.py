"""Centrelines and coupon curves in users' tables."""

from pathlib import Path
from typing import Any

from decksim.tabular import Wanted, read_columns
from decksim.units import LENGTH, STRESS

_LOGGER_GAPS = 0.01  # the share of a coupon's rows that may be blank without changing its curve


def read_points(path: Path, unit: str | None = None) -> dict[str, Any]:
    """The keys of a Profile, from the columns x and y. `unit` serves if the file gives none."""
    option = 'profile = { points = "FILE", unit = "in" }'
    x, y = read_columns(
        path,
        Wanted("x", LENGTH, words=("x",), unit=unit, unit_option=option),
        Wanted("y", LENGTH, words=("y", "z"), unit=unit, unit_option=option),
    )
    return {"points": list(zip(x.tolist(), y.tolist(), strict=True)), "unit": "mm"}


def read_coupon(path: Path) -> dict[str, Any]:
    """The keys of a Coupon, from the columns strain and stress."""
    strain, stress = read_columns(
        path,
        Wanted("strain", None, words=("strain", "ε", "eps", "epsilon")),
        Wanted("stress", STRESS, words=("stress", "σ", "sigma")),
        gaps=_LOGGER_GAPS,
    )
    return {"strain": strain.tolist(), "stress": stress.tolist(), "unit": "MPa"}
