"""Centrelines and coupon curves in users' tables."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from decksim.arrays import Floats
from decksim.errors import InputError
from decksim.tabular import Wanted, read_numbers
from decksim.units import LENGTH, STRESS

_LOGGER_GAPS = 0.01  # the share of a coupon's rows that may be blank without changing its curve


def read_points(path: Path, unit: str | None = None) -> dict[str, Any]:
    """The keys of a Profile, from the columns x and y. `unit` serves if the file gives none."""
    option = 'profile = { points = "FILE", unit = "in" }'
    x, y = _read(
        path,
        0.0,
        Wanted("x", LENGTH, words=("x",), unit=unit, unit_option=option),
        Wanted("y", LENGTH, words=("y", "z"), unit=unit, unit_option=option),
    )
    return {"points": list(zip(x.tolist(), y.tolist(), strict=True)), "unit": "mm"}


def read_coupon(path: Path) -> dict[str, Any]:
    """The keys of a Coupon, from the columns strain and stress."""
    strain, stress = _read(
        path,
        _LOGGER_GAPS,
        Wanted("strain", None, words=("strain", "ε", "eps", "epsilon")),
        Wanted("stress", STRESS, words=("stress", "σ", "sigma")),
    )
    return {"strain": strain.tolist(), "stress": stress.tolist(), "unit": "MPa"}


def _read(path: Path, gaps_allowed: float, *wanted: Wanted) -> tuple[Floats, ...]:
    table = read_numbers(path)
    if not table.has_headings and len(table.columns) == len(wanted):
        wanted = tuple(replace(each, column=n) for n, each in enumerate(wanted, start=1))
    values = table.read(*wanted)
    if len(values.skipped_lines) > gaps_allowed * len(values.arrays[0]):
        line = values.skipped_lines[0]
        raise InputError(f"line {line} lacks a number. Fill it in or delete the row.", file=path)
    return values.arrays
