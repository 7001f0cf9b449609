"""Small files that are easy to misread, each with the result that its clean twin gives."""

import csv
import shutil
from pathlib import Path
from xml.dom import minidom

import numpy as np
import pytest

from tests import oracles
from tests.conftest import SAMPLES

GEM8_RANGE = (-75.844, 65.917)
TRACKS = "--data geoid --body earth"


@pytest.fixture
def do(run, tmp_path):
    """Runs a command line among copies of the files."""
    shutil.copytree(SAMPLES / "faults", tmp_path, dirs_exist_ok=True)
    return lambda line, fails=False: run(*line.split(), fails=fails)


def rows():
    lines = Path("out.csv").read_text(encoding="utf-8-sig").splitlines()
    return list(csv.reader(line for line in lines if not line.startswith("#")))


def last_column():
    return np.array([float(row[-1] or "nan") for row in rows()[1:]])


def facts(result):
    return {key: value.strip() for key, _, value in (line.partition(": ") for line in result.stdout.splitlines())}


@pytest.mark.parametrize(
    ("line", "values"),
    [
        ("dms_columns.csv", [-25.2388]),
        ("hemisphere_columns.csv", [-21.2008, 22.8851]),
        ("west_in_unit_row.csv", [-21.2008]),
        ("west_heading.csv", [-21.2008]),
        ("west_heading.csv --column longitude=3", [-21.2008]),
        ("no_header_first_row_lost.csv --column latitude=2 --column longitude=3", [-21.2008, 22.8851, 2.1705]),
        ("assigned_unit_ignored.csv --quantity anomaly --column height=3", [-0.5067]),
        ("height_column_ignored.csv --quantity anomaly", [-28.8456]),
        ("degrees_minutes_no_prime.csv", [17.1248]),
        ("two_word_heading.txt", [46.7312]),
        ("two_word_heading.txt --column latitude=2 --column longitude=3", [46.7312]),
        ("rtklib.pos", [-21.1972]),
        ("dms_text.csv", [-21.2032] * 3),
        ("hemisphere_letters.csv", [-21.2008]),
        ("h_and_H.csv", [-21.1972]),
        ("headings_with_datum.csv", [-21.2008]),
        ("waypoints.gpx", [-21.2008]),
    ],
)
def test_places_get_their_values(do, line, values):
    assert "latitude from" in do(f"points egm96 {line} -o out.csv").stderr
    assert last_column() == pytest.approx(values, abs=6e-5)


@pytest.mark.parametrize("heading", ["h_ell", "H-ell", "h_over_ell", "ele", "hae", "alt_msl", "z"])
def test_a_height_is_known_by_its_usual_names(do, heading):
    Path("a.csv").write_text(f"decimalLatitude,dec_lon,{heading}\n45.5,-122.5,4000\n")
    do("points egm96 a.csv --quantity anomaly -o out.csv")
    assert last_column() == pytest.approx([-28.8456], abs=6e-5)


def test_an_exported_grid_is_a_table_of_places(do):
    do("points egm96 own_export.gdf --quantity anomaly --degrees 2:4 -o out.csv")
    lines = Path("own_export.gdf").read_text().partition("end_of_head")[2].splitlines()[1:]
    assert last_column() == pytest.approx([float(line.split()[2]) for line in lines], abs=1e-6)


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("cyrillic_cp1251.csv", {"Гора"}),
        ("one_stray_byte.csv", {"Mühle", "Café"}),
        ("names_rewritten.csv", {"1,2,3"}),
        ("column_already_there.csv", {"geoid_m", "geoid_m_2", "-22.1"}),
    ],
)
def test_text_comes_back_unchanged(do, name, cells):
    do(f"points egm96 {name} -o out.csv")
    assert cells <= {cell for row in rows() for cell in row}


def test_choices_that_change_a_value_are_said(do):
    assert "'h' is taken as the height above the ellipsoid" in do("points egm96 h_and_H.csv -o out.csv").stderr
    assert "height anomaly" in do("points egm2008 geoid_changes_with_height.csv -o out.csv").stderr
    assert "Numbers not used: 'geoid_m'" in do("points egm96 column_already_there.csv -o out.csv").stderr


def rms_at_degree_10():
    table = oracles.read_csv("out.csv")
    return table["rms_coefficient"][table["degree"] == 10][0]


@pytest.mark.parametrize(
    "line",
    [
        "track_assigned_cm.csv --column height=4",
        "track_height_and_ssh.csv --column height=ssh_m",
        "track_iso_time.csv",
        "track_gmt_segments.txt --column longitude=1 --column latitude=2 --column height=3",
    ],
)
def test_tracks_give_their_spectrum(do, line):
    do(f"tracks {line} {TRACKS} --surface sphere -o out.csv")
    assert rms_at_degree_10() == pytest.approx(5.39906395639e-08, rel=1e-6)


def test_two_heights_along_a_track_are_a_question(do):
    assert "twice: height_m, ssh_m" in do(f"tracks track_height_and_ssh.csv {TRACKS} -o out.csv", fails=True)


def test_fill_values_are_counted_and_left_out(do):
    assert "line 121" in do(f"tracks track_fill_value.csv {TRACKS} -o out.csv").stderr
    assert rms_at_degree_10() == pytest.approx(5.06e-08, rel=0.05)
    assert "line 41" in do("los los_fill_value.csv --body moon --step 1 -o out.csv").stderr
    assert (np.nanmin(last_column()), np.nanmax(last_column())) == pytest.approx((-74, 258), abs=5)


@pytest.mark.parametrize(
    ("line", "limits"),
    [
        ("c00_zero_full_c20.gfc", GEM8_RANGE),
        ("differences_from_degree_2.gfc", (-0.001641, 0.0021363)),
        ("sigma_after_each_coefficient.txt", GEM8_RANGE),
        ("schmidt.sh", (-87.002, 72.762)),
    ],
)
def test_models_give_their_geoid(do, line, limits):
    do(f"grid {line} --step 5 -o out.csv")
    assert (last_column().min(), last_column().max()) == pytest.approx(limits, rel=5e-5)


def test_a_missing_c20_is_a_question_whose_answer_works(do):
    assert "--c20" in do("grid row_missing.gfc --step 5 -o out.csv", fails=True)
    do("grid row_missing.gfc --c20 -4.841654e-4 --step 5 -o out.csv")
    assert (last_column().min(), last_column().max()) == pytest.approx(GEM8_RANGE, rel=5e-5)


def test_the_condon_shortley_sign_is_seen(do):
    assert "Condon-Shortley" in do("points condon_shortley.sh point.csv -o out.csv").stderr
    assert last_column() == pytest.approx([-86.5661], abs=6e-5)


EARTH_3 = {"max_degree": 3, "c20": -4.84165e-4}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("uranus_shadr.tab", {"gm": 5.7939513e15, "radius": 25559000}),
        ("constants_in_comments.txt", {"gm": 4.28283719e13, "radius": 3397000}),
        ("comet.gfc", {"gm": 666, "radius": 2650}),
        ("degree_gm_radius.txt", {"gm": 3.986004415e14, "radius": 6378136.3, "max_degree": 3}),
        ("fixed_width.txt", EARTH_3 | {"max_degree": 4}),
        ("model.tar.gz", {"c20": -4.84165e-4}),
        *(
            (name, EARTH_3)
            for name in ("savetxt.txt", "pyshtools.dov", "pyshtools.bshc", "pyshtools.nc", "no_end_of_head.gfc")
        ),
    ],
)
def test_models_keep_their_constants(do, name, expected):
    found = facts(do(f"info {name}"))
    assert {key: float(found[key]) for key in expected} == pytest.approx(expected, rel=1e-6)


def test_a_grid_is_called_a_grid(do):
    assert "grid" in do("info small.isg").stdout
    assert "grid of values" in do("spectrum small.isg -o out.csv", fails=True)


def test_remedies_can_be_followed(do):
    message = do("info europa_no_constants.cof --body europa", fails=True)
    assert "europa" in message
    assert "mars" in message
    assert facts(do("info europa_no_constants.cof --body europa --gm 3.2e12 --radius 1.56e6"))["body"] == "europa"
    assert "--max-degree" in do("info degree_10800.gfc", fails=True)
    do("convert degree_10800.gfc --degrees 0:2 -o out.gfc")
    assert facts(do("info out.gfc"))["max_degree"] == "2"


def test_a_control_character_leaves_an_svg_well_formed(do):
    do("figure control_character.gfc --dpi 40 -o out.svg")
    assert minidom.parse("out.svg").documentElement.tagName == "svg"
