"""Coordinates as people type them."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gravityviewer as gv
from gravityviewer.formats.coordinates import looks_like_coordinates, parse_place


@pytest.mark.parametrize(
    "text",
    [
        "45.5, -122.25",
        "45.5 -122.25",
        "45.5,-122.25",
        "45,5 -122,25",
        "45,5; −122,25",
        "(45.5, 237.75)",
        "45.5/-122.25",
        "45.5N 122.25W",
        "N45.5 W122.25",
        "45.5n122.25w",
        "122.25°W, 45.5°N",
        "45°30′N 122°15′W",
        "45°30'00\"N, 122°15'0''W",
        "45 30 N 122 15 W",
        "N 45° 30.000' W 122° 15.000'",
        "45:30:00 -122:15:00",
        "45-30-00N 122-15-00W",
        "45 30 -122 15",
        "45d30m00sN 122d15m00sW",
        "45 deg 30 min north, 122 deg 15 min west",
        "lon: -122.25 lat: 45.5",
        "geo:45.5,-122.25",
    ],
)
def test_one_place_in_many_spellings(text):
    assert looks_like_coordinates(text)
    assert parse_place(text) == pytest.approx((45.5, -122.25))


def test_the_sign_of_less_than_a_degree():
    assert parse_place("−0° 15′, -0:30") == (-0.25, -0.5)


@pytest.mark.parametrize("text", ["45", "122.25, 45.5", "45N 12N", "-45S 12E", "45°75′N 12°E", "45 30 12", "1,2,3"])
def test_what_is_no_place_or_two_is_refused(text):
    with pytest.raises(gv.GravityViewerError):
        parse_place(text)


@settings(max_examples=300)
@given(
    st.tuples(st.integers(-89 * 3600, 89 * 3600), st.integers(-179 * 3600, 179 * 3600)),
    st.sampled_from(["{}°{}′{}″", "{} {} {}", "{}:{:02}:{:02}", "{}° {}' {}\"", "{}d{}m{}s"]),
    st.sampled_from(["{sign}{angle}", "{angle}{side}", "{angle} {side}", "{side}{angle}", "{side} {angle}"]),
    st.sampled_from([" ", ", ", "; "]),
)
def test_any_place_comes_back(seconds, marks, layout, between):
    texts = (
        layout.format(
            sign="-" * (x < 0), side=sides[x < 0], angle=marks.format(abs(x) // 3600, abs(x) // 60 % 60, abs(x) % 60)
        )
        for x, sides in zip(seconds, ("NS", "EW"), strict=True)
    )
    assert parse_place(between.join(texts)) == pytest.approx([x / 3600 for x in seconds])
