"""Figures and tables as data in N and mm. Kinds describe them, and `report` draws them."""

from dataclasses import dataclass
from typing import Literal

from decksim.fe import Floats
from decksim.units import Amount, Dimension

Style = Literal["line", "thick", "dashed", "faint", "points", "fill", "bars"]
Cell = Amount | str | int | None


@dataclass(frozen=True)
class Axis:
    label: str
    dimension: Dimension
    log: bool = False
    names: tuple[str, ...] = ()
    """Words to show at 0, 1, 2 and so on, in place of numbers."""


@dataclass(frozen=True, eq=False)
class Series:
    """One line or set of points. NaN breaks a line; an empty label keeps it out of the legend."""

    label: str
    x: Floats
    y: Floats
    style: Style = "line"
    shades: Floats | None = None
    """A value for each point, shown on the chart's `shade` scale."""


@dataclass(frozen=True, eq=False)
class Chart:
    title: str
    x: Axis
    y: Axis
    series: tuple[Series, ...]
    to_scale: bool = False
    """A drawing, such as a section or a plan, with equal scales on both axes."""
    shade: Axis | None = None
    caption: str = ""
    shade_limit: float | None = None
    """The top of the `shade` scale, so that several maps can share one. By default, the data's."""


@dataclass(frozen=True)
class Table:
    title: str
    headers: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]
    caption: str = ""

    def without_empty_columns(self) -> "Table":
        columns = range(len(self.headers))
        kept = [i for i in columns if any(row[i] not in (None, "") for row in self.rows)]
        rows = tuple(tuple(row[i] for i in kept) for row in self.rows)
        return Table(self.title, tuple(self.headers[i] for i in kept), rows, self.caption)
