"""Results, and the run folder that stores them."""

import json
import shutil

import numpy as np
import pint
import pytest

import decksim
from decksim.results.folder import write_run
from decksim.results.summary import exhibits_of, summary_of

SLAB = "slab/2-exist-a"


@pytest.fixture(scope="module")
def result():
    return decksim.simulate(decksim.load(SLAB, {"mesh.preset": "quick"}))


@pytest.fixture(scope="module")
def stored(result, tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    write_run(result, folder)
    return folder


def test_quantities_work_with_the_users_own_pint(result):
    assert result.capacity / pint.Quantity(1, "kPa") > 0
    assert result.capacity.m_as("MPa") == pytest.approx(result.curve.load.values.max())


def test_a_folder_opens_whole(result, stored):
    opened = decksim.open_run(stored)
    assert summary_of(opened) == summary_of(result)
    assert json.dumps(exhibits_of(opened)) == json.dumps(exhibits_of(result))
    for before, after in zip(result.curve.columns, opened.curve.columns, strict=True):
        np.testing.assert_allclose(after.values, before.values, rtol=1e-8)


def test_a_stored_result_is_shown_in_the_system_asked_for(result, stored):
    opened = decksim.open_run(stored)
    assert opened.units == "us"
    for key in ("capacity", "stiffness", "displacement_at_peak"):
        assert opened.values[key].show("si") == result.values[key].show("si")
    assert opened.curve.load.dimension.unit("si") == "kPa"


def test_the_stored_scenario_reruns_to_the_same_answer(result, stored):
    assert decksim.simulate(stored).values == result.values


def test_a_folder_with_only_a_file_managers_own_files_counts_as_empty(result, tmp_path):
    for name in (".DS_Store", "Thumbs.db"):
        (tmp_path / name).touch()
    write_run(result, tmp_path)
    assert decksim.open_run(tmp_path).status == result.status


def test_a_rerun_clears_stale_output_and_keeps_the_users_files(result, stored, tmp_path):
    folder = shutil.copytree(stored, tmp_path / "run")
    for name in ("notes.txt", "frames/mine.vtu", "frames/frame-999.vtu", "deformed.png"):
        (folder / name).write_text("text")
    write_run(result, folder)
    left = [path.name for path in folder.rglob("*") if path.is_file() and path.stat().st_size == 4]
    assert sorted(left) == ["mine.vtu", "notes.txt"]


@pytest.mark.parametrize(
    ("name", "damage", "message"),
    [
        ("summary.json", lambda text: text.replace('"format": 1', '"format": 2'), "newer decksim"),
        ("summary.json", lambda text: text[:200], r"summary\.json: is damaged"),
        ("exhibits.json", lambda text: "[]", r"exhibits\.json: is damaged"),
        ("curve.csv", lambda text: text[: text.index("\n", 400) + 1], r"curve\.csv: is damaged"),
    ],
)
def test_a_damaged_or_newer_folder_gets_a_message(stored, tmp_path, name, damage, message):
    folder = shutil.copytree(stored, tmp_path / "run")
    (folder / name).write_text(damage((folder / name).read_text()))
    with pytest.raises(decksim.InputError, match=message):
        decksim.open_run(folder)


def test_a_test_cut_short_by_its_limit_gives_a_lower_bound(result):
    short = decksim.simulate(decksim.load(SLAB, {"mesh.preset": "quick", "loading.limit": "1 mm"}))
    assert (short.status, short.is_lower_bound) == ("completed", True)
    assert short.capacity < result.capacity
    assert any("lower bound" in warning for warning in short.warnings)


def test_a_time_out_gives_no_capacity_but_keeps_the_closed_forms():
    late = decksim.simulate(decksim.load(SLAB, {"analysis.time_limit": "0.001 s"}))
    assert (late.status, late.capacity) == ("timed_out", None)
    assert late.estimates["plastic"].capacity.magnitude > 0
