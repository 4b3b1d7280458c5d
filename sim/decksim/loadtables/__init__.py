"""Catalogue-style load tables."""

from decksim.errors import InputError
from decksim.loadtables.formats import as_csv, as_text, check_path, write
from decksim.parts.load_table import LoadTable, LoadTableRequest
from decksim.run.scenarios import ScenarioSource, load
from decksim.specimens import kind_named

__all__ = [
    "LoadTable",
    "LoadTableRequest",
    "as_csv",
    "as_text",
    "check_path",
    "load_table",
    "write",
]


def load_table(scenario: ScenarioSource, request: LoadTableRequest | None = None) -> LoadTable:
    """Work out the table for a scenario's deck or slab."""
    scenario, request = load(scenario), request or LoadTableRequest.from_data({})
    tabulate = kind_named(scenario.kind).load_table
    if tabulate is None:
        raise InputError(
            f"{scenario.kind} has no load table. To vary its inputs, use `decksim study`.",
            key="kind",
        )
    if "units" not in request.model_fields_set:
        request = request.replace({"units": scenario.units})
    return tabulate(scenario, request)
