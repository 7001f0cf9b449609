"""Latitudes and longitudes as people write them. Whatever has two meanings is refused."""

import re
from typing import Literal, NamedTuple

from gravityviewer.base.errors import GravityViewerError

Axis = Literal["latitude", "longitude"]
_MARKS = str.maketrans(
    dict.fromkeys("º˚⁰∘*", "°")
    | dict.fromkeys("′’‘`´ʹ", "'")
    | dict.fromkeys("″”“ʺ¨", '"')
    | dict.fromkeys("−–—‐", "-")
)
_WORDS = [
    (re.compile(rf"(?<![a-z])(?:{words})(?![a-z])\.?"), mark)
    for words, mark in (
        ("degrees?|deg|d", "°"),
        ("minutes?|min", "'"),
        ("seconds?|sec", '"'),
        ("north", "n"),
        ("south", "s"),
        ("east", "e"),
        ("west", "w"),
    )
]
_NUMBER = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)"
_ANGLE = re.compile(
    rf"""(?P<before>[nsew])?\s*(?P<sign>[-+])?\s*(?P<degrees>{_NUMBER})
    (?:(?:\s*°\s*(?P<within>[nsew](?=\s*\d))?\s*|\s+|[:-])(?P<minutes>{_NUMBER})
        (?:(?:\s*'\s*|\s+|[:-])(?P<seconds>{_NUMBER})\s*"?|\s*'?)|\s*°?)
    \s*(?P<after>[nsew])?""",
    re.X,
)
_LABEL = re.compile(r"(lat|lon|lng)[a-z]*\.?\s*[:=]?")
_AXES: dict[str, Axis] = dict.fromkeys(("n", "s", "lat"), "latitude") | dict.fromkeys(
    ("e", "w", "lon", "lng"), "longitude"
)  # type: ignore[assignment]


class Angle(NamedTuple):
    degrees: float
    axis: Axis | None  # as its hemisphere letter shows
    parts: int  # 1 for degrees alone, 3 with seconds


def _plain(text: str) -> str:
    text = text.strip().lower().translate(_MARKS).replace("''", '"')
    if re.search("[a-z]{2}|[dm]", text):
        text = re.sub(
            r"(?<=\d)\s*m\s*([\d.,]+)\s*s(?![a-df-mo-rt-vx-z])", r"'\1" + '"', text
        )  # 15s is seconds after 30m
        text = re.sub(r"(?<=\d)m(?![a-df-mo-rt-vx-z])", "'", text)
        for words, mark in _WORDS:
            text = words.sub(mark, text)
    return text


def _angle(text: str) -> Angle | None:
    if not (match := _ANGLE.fullmatch(text)):
        return None
    before, sign, degrees, within, minutes, seconds, after = match.groups()
    letter, parts = (before or "") + (within or "") + (after or ""), [x for x in (degrees, minutes, seconds) if x]
    # A minus before a south or west could repeat it or reverse it.
    if len(letter) > 1 or (sign and letter in ("s", "w")) or not all(part.isdecimal() for part in parts[:-1]):
        return None
    numbers = [float(part.replace(",", ".")) for part in parts]
    if any(number >= 60 for number in numbers[1:-1]) or (len(numbers) > 1 and numbers[-1] > 60):
        return None
    size = sum(number / 60**place for place, number in enumerate(numbers))
    return Angle(-size if sign == "-" or letter in ("s", "w") else size, _AXES.get(letter), len(parts))


def parse_angle(text: str) -> Angle | None:
    """Degrees, with any minutes and seconds, and a sign or a hemisphere. None if the text is not that."""
    return _angle(_plain(text))


def looks_like_coordinates(text: str) -> bool:
    """Whether it has a digit, and no word but those that coordinates are written with."""
    rest = _LABEL.sub(" ", _plain(text).removeprefix("geo:"))
    return bool(re.search(r"\d", rest)) and not re.search(r"[^\W\dnsew]|[nsew]{3}", rest)


def _labelled(text: str) -> Angle | None:
    label = _LABEL.match(text)
    angle = _angle(text[label.end() :].strip() if label else text)
    if angle and label:
        return angle._replace(axis=_AXES[label[1]]) if angle.axis in (None, _AXES[label[1]]) else None
    return angle


def parse_place(text: str) -> tuple[float, float]:
    """Latitude and longitude. The latitude comes first, unless letters or labels say otherwise."""
    plain = _plain(text).removeprefix("geo:").strip("@()[] ")[:200]
    readings: dict[tuple[float, float], tuple[bool, ...]] = {}
    for cut in range(1, len(plain)):
        left, right = plain[:cut], plain[cut:]
        if re.match(r"[\d.,:-]\d|\d[.:-]", plain[cut - 1 : cut + 1]) and left[-1] != ",":
            continue  # within a number
        gap = re.search(r"[\s,;/]*$", left)
        assert gap
        first, second = _labelled(left[: gap.start()]), _labelled(right.strip())
        if first is None or second is None or (first.axis and first.axis == second.axis):
            continue
        if not gap[0] and not (first.axis and second.axis):
            continue
        if first.axis == "longitude" or second.axis == "latitude":
            first, second = second, first
        merit = (
            bool(first.axis) == bool(second.axis),
            first.parts == second.parts,
            (gap[0] != "," and "," in gap[0]) or ";" in gap[0],
        )
        readings[first.degrees, second.degrees] = max(merit, readings.get((first.degrees, second.degrees), ()))
    best = [place for place, merit in readings.items() if merit == max(readings.values())]
    best = [place for place in best if abs(place[0]) <= 90] or best
    if len(best) != 1:
        cause = "could be more than one place" if best else "is not a latitude and a longitude"
        raise GravityViewerError(f"{text.strip()[:60]!r} {cause}. Type them as 48.14, 11.58 or as 48°8′N 11°35′E.")
    latitude, longitude = best[0]
    if abs(latitude) > 90 or abs(longitude) > 360:
        raise GravityViewerError(
            f"{text.strip()[:60]!r} is not on the map. The latitude comes first and lies within ±90."
        )
    return latitude, longitude - 360 * round(longitude / 360) if abs(longitude) > 180 else longitude
