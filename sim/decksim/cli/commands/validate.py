"""`decksim validate`."""

from __future__ import annotations

import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from decksim.results import Result


class Preset(StrEnum):
    QUICK = "quick"
    STANDARD = "standard"
    FINE = "fine"


def command(
    kind: Annotated[str | None, typer.Argument(metavar="[KIND]", help="Default: all.")] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="For the tables and plots.")] = Path(
        "runs/validation"
    ),
    presets: Annotated[
        list[Preset] | None,
        typer.Option(
            "--preset",
            metavar="quick|standard|fine",
            help="Repeat it for more. Default: the first two.",
        ),
    ] = None,
    workers: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Default: all cores.")
    ] = None,
    update: Annotated[
        bool,
        typer.Option(
            "--update", help="Rewrite the scatter that results quote, and the docs' page."
        ),
    ] = False,
) -> None:
    """Run the laboratory's specimens, and compare with their tests."""
    from decksim.cli.printing import table_text
    from decksim.results import Status
    from decksim.validation import pages, validate
    from decksim.validation.exhibits import tables_of
    from decksim.validation.record import update_record

    pages.check_destination(out)
    chosen = list(dict.fromkeys(each.value for each in presets or (Preset.QUICK, Preset.STANDARD)))
    comparisons = validate(kind, presets=chosen, workers=workers, on_result=_announce)
    for comparison in comparisons:
        for table in tables_of(comparison):
            print(table_text(table, "us"), end="\n\n")
    pages.write_folder(comparisons, out)
    print(f"Tables and plots: {out}")
    if update:
        pages.write_docs(update_record(comparisons))
    specimens = [specimen for comparison in comparisons for specimen in comparison.specimens]
    statuses = {model.status for specimen in specimens for model in specimen.models.values()}
    raise typer.Exit(0 if all(Status(status).finished for status in statuses) else 1)


def _announce(result: Result, done: int, total: int) -> None:
    seconds = f", {result.effort.cpu_seconds:.0f} s" if result.effort else ""
    preset = result.model.get("preset", "")
    print(f"{done}/{total} {result.name} {preset}: {result.status}{seconds}", file=sys.stderr)
