"""The run folder: writing a result to disk, and opening it again."""

import csv
import io
import json
import re
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from decksim.errors import InputError
from decksim.files import MEGABYTE, STAGING, check_output_folder, read_text, write_text
from decksim.results.frames import read_frames, write_frames
from decksim.results.measures import Column, Curve
from decksim.results.result import Result
from decksim.results.summary import (
    FORMAT,
    exhibits_from,
    exhibits_of,
    result_from,
    summary_of,
)
from decksim.units import System, parse_unit, stored_dimension

SUMMARY = "summary.json"
SCENARIO = "scenario.toml"
_LARGEST_FILE = 200 * MEGABYTE
# What an earlier run may have left that would pass for the new run's. Other files are the user's.
_EARLIER_OUTPUT = (
    *("curve.csv", "curve.png", "curve.svg", "deformed.png", "deformed.gif", "report.html"),
    *("frames/frame-*.vtu", "frames/frames.pvd", "figures/figure-*.png", "figures/figure-*.svg"),
)


def _is_run_folder(folder: Path) -> bool:
    try:
        return "decksim" in json.loads(read_text(folder / SUMMARY))["versions"]
    except (ValueError, KeyError, TypeError):
        return False


def check_destination(folder: Path) -> None:
    """Refuse a destination that cannot be written, or that holds anything but an earlier run."""
    check_output_folder(folder, "a run folder", lambda: _is_run_folder(folder))


def write_run(result: Result, folder: Path) -> None:
    """Store a result's data. Everything is written aside first, and then moved into place."""
    check_destination(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=STAGING, dir=folder) as staging:
            _write_files(result, Path(staging))
            for pattern in _EARLIER_OUTPUT:
                for stale in folder.glob(pattern):
                    stale.unlink()
            # The summary goes first, since it is what marks the folder as ours to replace.
            files = [path for path in Path(staging).rglob("*") if path.is_file()]
            for path in sorted(files, key=lambda path: path.name != SUMMARY):
                target = folder / path.relative_to(staging)
                target.parent.mkdir(exist_ok=True)
                path.replace(target)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}.", file=folder) from None


def _write_files(result: Result, folder: Path) -> None:
    write_text(folder / SUMMARY, to_json(summary_of(result)))
    write_text(folder / SCENARIO, result.scenario_toml)
    write_text(folder / "exhibits.json", json.dumps(exhibits_of(result), allow_nan=False))
    write_text(folder / "engine.log", result.log)
    if result.curve is not None:
        write_text(folder / "curve.csv", curve_csv(result.curve, result.units))
    if result.scene is not None:
        write_frames(result.scene, folder / "frames", result.units, result.curve)


def to_json(data: Any) -> str:
    # Plain ASCII reads the same whichever encoding a reader assumes.
    return json.dumps(data, indent=2, allow_nan=False) + "\n"


def curve_csv(curve: Curve, units: System) -> str:
    """Return a curve as CSV, with each column's unit in its header."""
    header = ",".join(f"{each.name} ({each.dimension.unit(units)})" for each in curve.columns)
    shown = np.column_stack([each.values / each.dimension.size(units) for each in curve.columns])
    text = io.StringIO()
    np.savetxt(text, shown + 0.0, fmt="%.10g", delimiter=",", header=header, comments="")
    return text.getvalue()


def open_run(folder: str | Path) -> Result:
    """Return the result that a run folder holds, with no new analysis."""
    folder = Path(folder)
    if not (folder / SUMMARY).is_file():
        raise InputError(f"is not a run folder: it has no {SUMMARY}.", file=folder)
    part = SUMMARY
    try:
        summary = json.loads(read_text(folder / part))
        if summary["format"] > FORMAT:
            raise InputError(
                f"has format {summary['format']}, from a newer decksim; this one reads up to "
                f"{FORMAT}. Upgrade decksim.",
                file=folder,
            )
        result = result_from(summary, read_text(folder / SCENARIO))
        part = "exhibits.json"
        charts, tables = exhibits_from(json.loads(read_text(folder / part, limit=_LARGEST_FILE)))
        part = "curve.csv"
        steps = result.effort.steps if result.effort else 0
        curve = _read_curve(folder / part, steps + 1) if steps else None
        part = "frames"
        scene = read_frames(folder / part) if any((folder / part).glob("*")) else None
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, IndexError, AttributeError) as error:
        raise InputError(
            f"is damaged ({type(error).__name__}: {error}). Run the folder's {SCENARIO} again.",
            file=folder / part,
        ) from None
    log = folder / "engine.log"
    text = log.read_text("utf-8", errors="replace") if log.is_file() else ""
    return replace(result, charts=charts, tables=tables, curve=curve, scene=scene, log=text)


def _read_curve(path: Path, length: int) -> Curve:
    header, *rows = csv.reader(read_text(path, limit=_LARGEST_FILE).splitlines())
    if len(rows) != length:
        raise ValueError(f"it has {len(rows)} rows for {length} steps")
    columns = []
    for heading, shown in zip(header, np.array(rows, dtype=float).T, strict=True):
        match = re.fullmatch(r"(.+) \((.+)\)", heading)
        if not match:
            raise ValueError(f"the header '{heading}' has no unit")
        name, unit = match.groups()
        columns.append(Column(name, stored_dimension(unit), shown * parse_unit(unit).size))
    return Curve(columns[0], columns[1], tuple(columns[2:]))
