"""The Doppler gravity tab."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests import oracles
from tests.doppler.test_doppler import SAMPLE


@pytest.fixture
def doppler(user):
    user.go_to("Doppler gravity")
    return user


def drag_on_globe(user, start, end):
    globe = user.find("locator")
    user.drag(globe, globe.point_at(*start), globe.point_at(*end))


def test_it_opens_on_the_sample_with_four_linked_maps(doppler):
    maps = doppler.tab.map_pane.scene.maps
    assert [m.layer.title.split()[0] for m in maps] == ["Line", "Converted", "True", "Error,"]
    assert "simulated" in maps[0].layer.title
    assert len({(m.viewport, m.limits) for m in maps}) == 1
    assert doppler.fact("Converted") < 5 < 30 < doppler.fact("Line of sight")
    assert abs(doppler.colour_at(25.3, 19.3, 1) - doppler.colour_at(25.3, 19.3, 2)).max() < 20
    assert doppler.colour_at(25.3, 19.3, 1)[2] < 80 < doppler.colour_at(25.3, 19.3, 3)[2]
    assert "limit" in [line.kind for line in doppler.find("locator").scene.maps[0].lines]


def test_dragging_the_mass_across_the_disc(doppler):
    doppler.pick("example", "The paper's")
    assert (doppler.facts["Deflection δ"], doppler.facts["Line of sight"]) == ("41.4°", "0.75")
    drag_on_globe(doppler, (30, 30), (-15, -15))
    assert doppler.tab.view.input.mass == (-15, -15)
    assert (doppler.facts["Azimuth α"], doppler.facts["Line of sight"]) == ("226.0°", "0.93")
    assert doppler.value_at(-15, -15, 1) == pytest.approx(99, abs=1)
    drag_on_globe(doppler, (-15, -15), (60, 60))
    assert "beyond 60°" in doppler.find("notes").text()


def test_a_region_dragged_on_the_globe_is_flown_and_converted(doppler):
    drag_on_globe(doppler, (-30, -45), (-18, -31))
    assert doppler.find("input.source").currentText() == "Orbits over a model"
    assert doppler.map.viewport.camera.region == pytest.approx((-45, -31, -30, -18), abs=1.1)
    assert doppler.fact("Converted") < 5
    doppler.type("input.orbits.noise_mgal", 4)
    assert doppler.fact("Misfit") == pytest.approx(4, abs=0.3)


def test_a_mosaic_shows_progress_and_can_be_cancelled(doppler, qtbot):
    doppler.find("example").setCurrentText("The whole frontside")
    qtbot.waitUntil(lambda: any(job.message == "Fitting windows" for job in doppler.window.worker.jobs), timeout=60_000)
    qtbot.waitUntil(doppler.find("cancelButton").isVisible)
    QTest.mouseClick(doppler.find("cancelButton"), Qt.MouseButton.LeftButton)
    doppler.wait()
    assert doppler.find("example").currentText() == "Serenitatis (simulated)"
    assert not doppler.message


def test_a_users_file_has_no_truth(doppler):
    doppler.will_choose(SAMPLE)
    doppler.pick("input.source", "My data")
    assert [m.layer.title.split(",")[0] for m in doppler.tab.map_pane.scene.maps] == [
        "Line of sight",
        "Converted to vertical",
    ]
    latitude, longitude, *_ = oracles.read_csv(SAMPLE).values()
    bounds = longitude.min(), longitude.max(), latitude.min(), latitude.max()
    assert doppler.map.viewport.camera.region == pytest.approx(bounds, abs=0.5)
