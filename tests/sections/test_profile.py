import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from decksim.errors import InputError
from decksim.sections import Centreline, Profile, Role
from decksim.units import INCH

BOX = {"pitch": "200 mm", "depth": "50 mm", "top_flange": "100 mm", "bottom_flange": "100 mm"}
DOVETAIL = {"pitch": "150 mm", "depth": "50 mm", "top_flange": "40 mm", "bottom_flange": "135 mm"}


def roles(line):
    return [plate.role for plate in line.plates]


@pytest.mark.parametrize(
    ("name", "top", "bottom", "web"),
    [
        ("1F", 0.7857, 0.7857, 1.2437),
        ("1.5B", 3.1437, 1.3768, 1.2747),
        ("1.5B-stiffened", 3.1437, 1.3768, 1.2747),
        ("2C", 4.765, 4.765, 2.05),
        ("3C", 4.499, 4.499, 3.0),
    ],
)
def test_library_profiles_have_the_flats_printed_in_rp15_1(name, top, bottom, web):
    sheet = Profile.named(name).sheet()
    for role, flat in ((Role.TOP_FLANGE, top), (Role.BOTTOM_FLANGE, bottom), (Role.WEB, web)):
        assert sheet.with_role(role)[0].width / INCH == pytest.approx(flat, abs=5e-4)


def test_square_rib_has_its_hand_calculated_properties():
    rib = Profile(**BOX).rib()
    gross = rib.properties(2.0)
    assert (gross.area, gross.centroid) == pytest.approx((600, 25))
    assert gross.inertia == pytest.approx(2 * (200 * 25**2 + 2 * 50**3 / 12))
    assert gross.modulus == pytest.approx(gross.inertia / 26)
    assert rib.plastic(2.0) == pytest.approx((25, 2 * (200 * 25 + 2 * 50**2 / 4)))


def test_plastic_axis_may_lie_in_a_flange():
    hat = Centreline.through([(0, 0), (0, 10), (100, 10), (100, 0)])
    assert hat.plastic(1.0) == pytest.approx((10, 2 * 10 * 5))


def test_half_circle_has_the_inertia_of_theory():
    arch = Centreline.through([(0, 0), (0, 50), (100, 50), (100, 0)], radius=50).properties(1.0)
    assert arch.centroid == pytest.approx(100 / math.pi)
    assert arch.inertia == pytest.approx(50**3 * (math.pi / 2 - 4 / math.pi))


@settings(max_examples=15, derandomize=True, deadline=None)
@given(top=st.integers(60, 130), radius=st.integers(0, 4), grooves=st.integers(1, 3))
def test_exact_properties_are_the_limit_of_fine_strips(top, radius, grooves):
    stiffeners = {"count": grooves, "width": "10 mm", "depth": "3 mm"}
    shape = BOX | {"top_flange": f"{top} mm", "radius": f"{radius} mm"}
    profile = Profile(**shape, ribs=2, top_stiffeners=stiffeners, bottom_stiffeners=stiffeners)
    rib = profile.rib()
    strips = rib.strips(width=0.2, turn=0.02)
    heights = (strips.points[1:, 1] + strips.points[:-1, 1]) / 2
    gross = rib.properties(1.0)
    assert gross.inertia == pytest.approx(strips.widths @ (heights - gross.centroid) ** 2, rel=1e-4)
    assert rib.width == pytest.approx(200)
    assert profile.rib(3).length == pytest.approx(3 * rib.length)
    assert len(profile.sheet().with_role(Role.TOP_FLANGE)[0].stiffeners) == grooves


@pytest.mark.parametrize("name", ["1F", "1.5B", "2C"])
@pytest.mark.parametrize("order", [1, -1])
def test_a_sheet_drawn_with_points_is_understood_like_its_dimensions(name, order):
    exact = Profile.named(name)
    drawn = Profile(points=exact.sheet().strips(width=10).points[::order].tolist(), unit="mm")
    assert roles(drawn.sheet()) == roles(exact.sheet())
    assert drawn.trapezoid().top_flange == pytest.approx(exact.trapezoid().top_flange)
    assert drawn.rib().length == pytest.approx(exact.rib().length, rel=1e-3)


def test_points_of_one_rib_repeat():
    points = [[0, 0], [50, 0], [50, 50], [150, 50], [150, 0], [200, 0]]
    drawn = Profile(points=points, unit="mm", ribs=3, radius="4 mm").sheet()
    exact = Profile(**BOX, ribs=3, radius="4 mm").sheet()
    assert np.allclose(drawn.strips().points, exact.strips().points)


def test_re_entrant_rib():
    profile = Profile(**DOVETAIL, ribs=4, radius="3 mm")
    assert math.degrees(profile.trapezoid().web_angle) == pytest.approx(104.04, abs=0.01)
    assert len(profile.sheet().with_role(Role.WEB)) == 8


def test_stiffeners_in_webs_and_outward_ones_are_told_from_flanges():
    groove = {"width": "12 mm", "depth": "4 mm"}
    outward = groove | {"direction": "out", "floor": "8 mm"}
    rib = Profile(**BOX, radius="2 mm", web_stiffeners=groove, top_stiffeners=outward).rib()
    assert [len(p.stiffeners) for p in rib.with_role(Role.WEB, Role.TOP_FLANGE)] == [1, 1, 1]
    assert rib.with_role(Role.TOP_FLANGE)[0].width == pytest.approx(96)
    assert rib.depth == pytest.approx(54)


def test_flipping_swaps_the_flanges():
    sheet = Profile.named("1.5B").sheet()
    assert len(sheet.flipped().with_role(Role.BOTTOM_FLANGE)) == 6
    assert sheet.flipped().properties(1).top_modulus == pytest.approx(
        sheet.properties(1).bottom_modulus
    )


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"points": [[0, 0], [90, 50], [10, 50], [100, 0]], "unit": "mm"}, "crosses itself"),
        ({"points": [[0, 0], [90, 0], [40, 0], [99, 50]], "unit": "mm"}, "crosses itself"),
        ({"points": [[0, 0], [9, 0], [20, 0]], "unit": "in"}, "deep"),
        ({"points": [[1, 1], [1, 1], [1, 1]], "unit": "in"}, "deep"),
        ({"points": [[0, 0], [1, 1], [2, 0]]}, "unit: is missing"),
        ({"points": [[0, 0], [1, 1], [2, 0]], "unit": "ksi"}, "unit: .* not in a unit of length"),
        ({"points": [[0, 0], [1, 1], [2, 1]], "unit": "in", "ribs": 2}, "same height"),
        (DOVETAIL | {"bottom_flange": "160 mm", "ribs": 2}, "crosses itself"),
        (DOVETAIL | {"bottom_flange": "160 mm"}, "crosses itself"),
        (BOX | {"top_flange": "220 mm", "bottom_flange": "20 mm"}, "crosses itself"),
        (BOX | {"radius": "30 mm"}, "radius: the corners overlap"),
        (BOX | {"top_stiffeners": {"width": "6 in", "depth": "5 mm"}}, "top_stiffeners: .* fit"),
        (BOX | {"top_stiffeners": {"width": "20 mm", "depth": "5 in"}}, "top_stiffeners.depth"),
        (BOX | {"points": [[0, 0], [1, 1], [2, 0]], "unit": "in"}, "pitch: .* name that file"),
        (BOX | {"depth": "50 ft"}, "check the units"),
        ({"pitch": "6 in"}, "depth: is missing"),
    ],
)
def test_impossible_profiles_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        Profile(**keys)


def test_profile_from_a_csv_file(tmp_path):
    rows = "0,0\n1,0\n1.5,1.5\n4.5,1.5\n5,0\n6,0\n"
    (tmp_path / "labelled.csv").write_text("x (in),y (in)\n" + rows)
    (tmp_path / "bare.csv").write_text(rows)
    labelled = Profile.named(tmp_path / "labelled.csv")
    assert labelled.trapezoid().top_flange == pytest.approx(3 * INCH)
    assert Profile(points=str(tmp_path / "bare.csv"), unit="in").points == labelled.points
    assert Profile.from_data(labelled.to_data()) == labelled
    with pytest.raises(InputError, match="unit"):
        Profile.named(tmp_path / "bare.csv")


def test_a_missing_coordinate_is_not_skipped(tmp_path):
    (tmp_path / "gap.csv").write_text("x (in),y (in)\n0,0\n1,\n1.5,1.5\n4.5,1.5\n5,0\n6,0\n")
    with pytest.raises(InputError, match="line 3 lacks a value"):
        Profile.named(tmp_path / "gap.csv")
