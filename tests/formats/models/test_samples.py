"""Real files of every format, as they are and as users save them again."""

import csv
import gzip
import json
import re
import zipfile
from datetime import datetime

import numpy as np
import pytest

import gravityviewer as gv
from gravityviewer.library.catalogue import catalogue
from tests import oracles
from tests.conftest import SHARED


def listed(name):
    path = SHARED / "data/outside" / name
    return list(csv.DictReader(path.read_text().splitlines())) if SHARED.is_dir() else [{"file": "absent"}]


def assert_same(model, other):
    assert (model.body, model.gm, model.radius, model.epoch) == (other.body, other.gm, other.radius, other.epoch)
    np.testing.assert_array_equal(model.c, other.c)
    np.testing.assert_array_equal(model.s, other.s)


@pytest.mark.parametrize("row", listed("models/expected.csv"), ids=lambda row: row["file"])
def test_every_sample_reads_as_expected(outside, run, row):
    path = outside / "models" / row["file"]
    if row["remark"].startswith("refuse"):
        assert re.search(f"{row['file']}.*(fit no body|not a gravity model|time series)", run("info", path, fails=True))
        return
    facts = json.loads(run("info", path, "--json").stdout)
    assert (facts["body"], facts["max_degree"]) == (row["body"], int(row["max_degree"]))
    assert (facts["gm"], facts["radius"]) == pytest.approx((float(row["gm"]), float(row["radius"])), rel=1e-14)
    six_digits = len(row["c20"]) == len("-0.000484165")
    assert facts["c20"] == pytest.approx(float(row["c20"]), abs=5e-10 if six_digits else 1e-16)
    assert bool(facts["epoch"]) == six_digits
    assert ("Assumed" in " ".join(facts["notes"])) == ("assumed" in row["remark"])


@pytest.mark.parametrize("row", listed("results/time_variable.csv"), ids=lambda row: row["file"])
def test_coefficients_at_an_epoch(outside, run, row):
    run("convert", outside / "models" / row["file"], "--epoch", row["epoch_TT"], "-o", "static.gfc")
    value = getattr(gv.load_model("static.gfc"), row["coef"].lower())[int(row["n"]), int(row["m"])]
    assert value == pytest.approx(float(row["fully_normalized_value"]), rel=1e-12, abs=0)


def test_rates_in_the_shm_and_grgs_formats(outside):
    for name, start, value, rate in (
        ("eigen_cg03c_coef", datetime(1997, 1, 1, 12), -0.484165149773e-3, 0.11628e-10),
        ("grim4s4_gr", datetime(1984, 1, 1), -0.48416562369644e-3, 0.28769071902609e-10),
    ):
        model = gv.load_model(outside / "models" / name, epoch=start.replace(year=start.year + 8))
        assert model.c20 == pytest.approx(value + 8 * rate, abs=1e-18)


def test_an_epoch_outside_the_intervals_is_refused(outside, run):
    assert "1950-01-01 to 2050-01-01" in run(
        "info", outside / "models/EIGEN-6S4-v2-truncated", "--epoch", "2050", fails=True
    )
    assert "not a date" in run("info", outside / "models/eigen-6s-truncated", "--epoch", "spring", fails=True)


def test_one_model_in_several_formats(outside):
    assert_same(*(gv.load_model(outside / "models" / name) for name in ("jgm3.cof", "jgm3.grv")))
    assert_same(*(gv.load_model(outside / "models" / name) for name in ("jgl075g1.sha", "jgl075g1.lbl")))
    assert_same(gv.load_model(outside / "models/EGM96-truncated-21x21"), gv.load_model("egm96").truncated(21))


def test_geographiclibs_pair_opens_from_either_file_or_one_archive(tmp_path):
    text = catalogue()["egm2008"].path.with_name("egm96.egm")
    with zipfile.ZipFile(tmp_path / "egm96.zip", "w") as archive:
        for name in ("egm96.egm", "egm96.egm.cof"):
            archive.write(text.with_name(name), f"gravity/{name}")
    for path in (text, text.with_name("egm96.egm.cof"), tmp_path / "egm96.zip"):
        np.testing.assert_allclose(gv.load_model(path).s, gv.load_model("egm96").s, atol=1e-18)
    (tmp_path / "egm96.egm").write_bytes(text.read_bytes())
    with pytest.raises(gv.GravityViewerError, match=r"needs the file egm96\.egm\.cof"):
        gv.load_model(tmp_path / "egm96.egm")


def test_two_grace_months_show_the_amazons_wet_season(outside, run):
    april, september = sorted((outside / "models").glob("GSM-2_*"))
    run("grid", april, "--minus", september, "--smooth-km", "400", "--step", "2", "-o", "change.csv")
    latitude, longitude, change = oracles.read_csv("change.csv").values()
    peak = np.argmax(np.abs(change))
    assert (latitude[peak], longitude[peak]) == pytest.approx((-8, -58), abs=8)
    assert 0.01 < change[peak] < 0.03


VARIANTS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "latin-1": lambda text: text.encode("latin-1"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "upper case": lambda text: text.upper().encode(),
    "lower case": lambda text: text.lower().encode(),
    "tabs": lambda text: re.sub(" +", "\t", text).encode(),
    "blank lines": lambda text: text.replace("\n", "\n\n").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "ctrl-z": lambda text: text.encode() + b"\x1a",
    "gzip": lambda text: gzip.compress(text.encode(), 1),
}
SAMPLES = [
    *(
        "g007_eigen_05c_coef",
        "EIGEN-6S4-v2-truncated",
        "eigen-6s-truncated",
        "jgm85f01.truncated",
        "EGM96-truncated-21x21",
    ),
    *(
        "VESTA20H.txt",
        "venus-shg120.tab",
        "GSM-2_2008092-2008121_GRAC_UTCSR_BB01_0600.gz",
        "eigen_cg03c_coef",
        "grim4s4_gr",
    ),
    *("gmm1.cof", "lunarmanned.cof", "wgs84_old.grv", "sha.grgm1200b_sigma_truncated_5x5"),
]


def text_of(path):
    data = path.read_bytes()
    return (gzip.decompress(data) if path.suffix == ".gz" else data).decode("latin-1").replace("\r", "").rstrip("\x1a")


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_saved_another_way_reads_the_same(outside, tmp_path, name):
    original, text = gv.load_model(outside / "models" / name), text_of(outside / "models" / name)
    for label, rewrite in VARIANTS.items():
        (tmp_path / label).write_bytes(rewrite(text))
        assert_same(gv.load_model(tmp_path / label), original)
    with zipfile.ZipFile(tmp_path / "zipped", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("folder/model", text)
        archive.writestr("folder/README.txt", "About this model")
    assert_same(gv.load_model(tmp_path / "zipped"), original)


@pytest.mark.parametrize("name", [*SAMPLES[:1], *SAMPLES[2:], "GGM05S.ICGEM", "jgm3.grv", "ggm02s.txt"])
def test_a_cut_off_download_is_refused(outside, tmp_path, name):
    text, rng = text_of(outside / "models" / name), np.random.default_rng(0)
    for stop in rng.integers(len(text) * 0.6, len(text) - 150, 20 if len(text) < 200_000 else 4):
        (tmp_path / str(stop)).write_text(text[:stop])
        with pytest.raises(gv.GravityViewerError, match="cut off"):
            gv.load_model(tmp_path / str(stop))


@pytest.mark.parametrize(("degree", "order", "cut"), [(300, 300, None), (300, 140, None), (300, 20, 150), (9, 0, 4)])
def test_geographiclibs_layout_at_any_order_and_cut(tmp_path, degree, order, cut):
    """Its manual's layout: C and then S, one order after another, and no S of order 0."""
    model = oracles.random_model(1, degree)
    columns = [array[m:, m] for first, array in enumerate((model.c, model.s)) for m in range(first, order + 1)]
    packed = b"SIMULATE" + np.array([degree, order], "<i4").tobytes() + np.concatenate(columns).astype("<f8").tobytes()
    (tmp_path / "a.egm.cof").write_bytes(packed)
    (tmp_path / "a.egm").write_text("EGMF-1\nName a\nModelRadius 1738000\nModelMass 4.9028e12\nID SIMULATE\n")
    read, end = gv.load_model(tmp_path / "a.egm", max_degree=cut), (cut or degree) + 1
    for ours, written in ((read.c, model.c), (read.s, model.s)):
        np.testing.assert_array_equal(ours, (written * (np.arange(degree + 1) <= order))[:end, :end])
