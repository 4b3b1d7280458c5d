"""Looking at a test: in a window, in a notebook, or as a file."""

from __future__ import annotations

import html
import math
import warnings
from dataclasses import replace
from pathlib import Path

from decksim.errors import DecksimError, InputError, suggest
from decksim.files import write_bytes, write_text
from decksim.parts.scenario import Scenario
from decksim.report.charts import encoded
from decksim.report.contents import headline
from decksim.report.document import Picture, Section, report_html
from decksim.report.overlay import read_measured
from decksim.report.pictures import Subject, animation, picture
from decksim.report.publish import run_report, subject_of
from decksim.report.render import has_screen
from decksim.report.shape import MESH
from decksim.report.web_shape import viewer_data
from decksim.results import Curve, Result, Series, scene_of
from decksim.results.folder import SCENARIO, open_run
from decksim.results.frames import peak_step
from decksim.run import estimate, load, prepare
from decksim.specimens import kind_named, kind_names

SUFFIXES = (".png", ".svg", ".pdf", ".gif", ".html")
_LARGEST_SCALE = 1e6
_LARGEST_ZOOM = 50
_NO_FRAMES = f"The folder's frames are missing. Run its {SCENARIO} again."


def view(
    source: Result | Scenario | str | Path,
    *,
    field: str | None = None,
    scale: float | None = None,
    step: int | str | None = None,
    zoom: float = 1.0,
    measured: str | Path | None = None,
) -> View:
    """Return a view of a result or run folder, or of a scenario's model before any load.

    `field` colours the shape and `scale` multiplies its displacements. `step` is a row of the
    curve, "peak" or "last". `zoom` closes in on where the specimen fails. `measured` is a
    laboratory's file, to lay over the model's curve.
    """
    if isinstance(source, str | Path):
        source = _opened(Path(source)) if names_a_run(source) else load(source)
    result = _before_loading(source) if isinstance(source, Scenario) else source
    if scale is not None and not (math.isfinite(scale) and 0 <= scale <= _LARGEST_SCALE):
        raise InputError(f"must be from 0 to {_LARGEST_SCALE:,.0f}.", key="scale")
    if not 1 <= zoom <= _LARGEST_ZOOM:
        raise InputError(f"must be from 1 to {_LARGEST_ZOOM}.", key="zoom")
    if result.curve is None and (measured or field not in (None, MESH) or step is not None):
        key = "measured" if measured else "step" if step is not None else "field"
        raise InputError("needs the results of a run. Use `decksim run` first.", key=key)
    overlay = read_measured(Path(measured), result.curve) if measured and result.curve else None
    subject = subject_of(result, field, scale)
    row = _row_of(result.curve, step) if result.curve and step is not None else None
    return View(result, subject and replace(subject, step=row, zoom=zoom), overlay)


class View:
    """A specimen in 3D. As the last value of a notebook's cell, it shows itself."""

    def __init__(self, result: Result, subject: Subject | None, measured: Series | None) -> None:
        self._result, self._shown, self._measured = result, subject, measured

    def show(self) -> None:
        """Open a window, and return when it is closed."""
        subject = self._subject
        if not has_screen():
            raise NoScreenError(
                "there is no screen with OpenGL for a window. Save a .png, .gif or .html instead."
            )
        from decksim.report.window import Window

        Window(subject, self._measured).plotter.show()

    def save(self, path: str | Path) -> Path:
        """Write a picture (.png, .svg, .pdf), an animation (.gif) or the whole report (.html)."""
        path = Path(path)
        faults: list[str] = []
        suffix = path.suffix.lower()
        if suffix not in SUFFIXES:
            raise InputError(f"must end in one of {', '.join(SUFFIXES)}.", file=path)
        if suffix == ".html":
            write_text(path, run_report(self._result, faults, None, self._measured, self._shown))
        elif suffix == ".gif":
            write_bytes(path, animation(self._subject, self._measured))
        else:
            write_bytes(path, encoded(picture(self._subject), suffix[1:]))
        self._warn(faults)
        return path

    def save_pictures(self, folder: str | Path) -> Path:
        """Write the figures and the report of a run folder afresh. Return the report's path."""
        path = Path(folder, "report.html")
        faults: list[str] = []
        write_text(path, run_report(self._result, faults, path.parent, self._measured, self._shown))
        self._warn(faults)
        return path

    def _warn(self, faults: list[str]) -> None:
        for fault in dict.fromkeys([*faults, *(self._shown.warnings if self._shown else ())]):
            warnings.warn(fault, PictureWarning, stacklevel=3)

    def __repr__(self) -> str:
        return f"<View of {self._result.name}: call .show() or .save(path)>"

    def _repr_html_(self) -> str:
        subject = self._subject
        data = viewer_data(subject, self._measured)
        still = encoded(picture(subject), "png")
        shown = [Section("", [Picture(still, subject.name, interactive=data)])]
        page = report_html(subject.name, shown, self._result.units, bare=True)
        return (
            f'<iframe sandbox="allow-scripts" srcdoc="{html.escape(page)}" '
            f'style="width: 100%; height: {820 if subject.curve else 560}px; border: 0"></iframe>'
        )

    @property
    def _subject(self) -> Subject:
        if self._shown is None:
            why = _NO_FRAMES if self._result.curve else headline(self._result)
            raise InputError(f"{self._result.name} has no shape to show. {why}")
        return self._shown


class PictureWarning(UserWarning):
    """A picture is missing from a report, or had to be drawn without OpenGL."""


class NoScreenError(DecksimError):
    """A window cannot be opened."""


def names_a_run(source: str | Path) -> bool:
    """Tell a run folder, even a mistyped one, from a scenario's file or library name."""
    path = Path(source)
    if path.exists():
        return path.is_dir()
    return (
        not path.suffix
        and len(path.parts) > 1
        and path.parent.is_dir()
        and (path.parent.name not in kind_names())
    )


def _opened(folder: Path) -> Result:
    if not folder.exists():
        hint = suggest(folder.name, (each.name for each in folder.parent.glob("*/")))
        raise InputError(f"there is no such run folder. {hint}", file=folder)
    result = open_run(folder)
    if result.curve and result.scene and result.scene.steps.max() >= len(result.curve):
        raise InputError(
            f"is damaged: it is not from this run. Run the folder's {SCENARIO} again.",
            file=folder / "frames",
        )
    return result


def _before_loading(scenario: Scenario) -> Result:
    # The mesh is the same under any loading, and a cyclic one would need a pushover first.
    test = prepare(scenario.model_copy(update={"loading": type(scenario.loading)()}))
    return replace(
        estimate(scenario),
        scene=test.scene(None) if test.scene else scene_of(test.model),
        charts=tuple(kind_named(scenario.kind).drawings(scenario)),
    )


def _row_of(curve: Curve, step: int | str) -> int:
    last = len(curve) - 1
    row = {"peak": peak_step(curve), "last": last}.get(str(step).lower())
    if row is None and not (str(step).isdecimal() and len(str(step)) < 12 and int(step) <= last):
        raise InputError(f'must be "peak", "last" or a whole number from 0 to {last}.', key="step")
    return int(step) if row is None else row
