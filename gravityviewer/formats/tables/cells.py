"""Turns a column's cells into numbers: plain ones, angles and times."""

import re
from datetime import UTC, datetime

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.formats.coordinates import parse_angle
from gravityviewer.formats.source import Source

EMPTY = {"", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-", "--", "---"}
SIDES = {"latitude": {"n": 1, "north": 1, "s": -1, "south": -1}, "longitude": {"e": 1, "east": 1, "w": -1, "west": -1}}
_NUMBER = re.compile(r"\s*[-+−]?(\d[\d.,]*|[.,]\d+)([eEdD][-+]?\d+)?\s*")
_WITH_COMMA = re.compile(r"[-+−]?(\d*|\d{1,3}(\.\d{3})+)(,\d+)?([eE][-+]?\d+)?")
_GROUPING = re.compile(r"(?<=\d)[ '’\xa0\u202f](?=\d{3}\b)")
CLOCK = re.compile(r"(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d*)?))?Z?")
DATE = re.compile(r"\d{4}[-/]\d\d[-/]\d\d")


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def is_value(cell: str) -> bool:
    """A number or an angle."""
    return is_number(cell) or (len(cell) < 60 and parse_angle(cell) is not None)


def has_decimal_comma(cell: str) -> bool:
    """Whether it could be a number in a file whose decimal mark is the comma."""
    return bool(_WITH_COMMA.fullmatch(cell))


def with_point(cell: str) -> str:
    return cell.replace(".", "").replace(",", ".") if cell.rfind(",") > cell.rfind(".") else cell.replace(",", "")


class Converter:
    """For one file, whose decimal marks it gathers an example of."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self.marks: dict[str, tuple[int, str]] = {}

    def numbers(self, cells: list[str], lines: list[int], axis: str = "") -> tuple[Array, Array]:
        """The values, and which were angles that said for themselves what they are. Those need an ``axis``."""
        spelled = np.zeros(len(cells), np.int8)  # 1 with minutes, 2 with a hemisphere
        joined = "".join(cells)
        try:
            values = np.array(list(map(float, cells)))
        except ValueError:
            pass
        else:
            if "_" not in joined and not np.isinf(values).any():
                if "." in joined:
                    self.marks.setdefault(".", (0, ""))
                return values, spelled
        values = np.full(len(cells), np.nan)
        for index, cell in enumerate(cells):
            if (text := cell.strip()).lower() in EMPTY:
                continue
            if not axis:
                text = _GROUPING.sub("", text).removesuffix("°")
            if is_number(text):
                values[index] = self._number(text, lines[index])
            elif axis and (angle := parse_angle(text)):
                if angle.axis not in (None, axis):
                    raise self._source.error(
                        f"{text!r} is a {angle.axis}, in the column of {axis}s. Swap the two.", lines[index]
                    )
                values[index], spelled[index] = angle.degrees, 2 if angle.axis else 1
            else:
                what = (
                    f"a {axis} such as 45.5 or 45°30′15″, with a sign or a letter but not both"
                    if axis
                    else "a finite number"
                )
                raise self._source.error(
                    f"{cell.strip()[:40]!r} is not {what}. Correct or empty the cell.", lines[index]
                )
        return values, spelled

    def _number(self, text: str, line: int) -> float:
        try:
            value = float(with_point(text.replace("−", "-")).lower().replace("d", "e"))
        except ValueError:
            value = np.inf
        if np.isinf(value):
            raise self._source.error(f"{text[:40]!r} is not a finite number. Correct or empty the cell.", line)
        if "," in text or "." in text:
            self.marks.setdefault("," if text.rfind(",") > text.rfind(".") else ".", (line, text))
        return value

    def check_marks(self) -> None:
        if len(self.marks) > 1:
            line, cell = self.marks[","]
            raise self._source.error(
                f"{cell!r} has a comma where other numbers have a point, so one of the two could be a "
                "thousands mark. Use one decimal mark, and no thousands marks.",
                line,
            )

    def sides(self, cells: list[str], lines: list[int], axis: str) -> Array:
        """1 for north or east, −1 for south or west, and NaN for an empty cell."""
        signs = SIDES[axis] | dict.fromkeys(EMPTY, np.nan)
        for cell, line in zip(cells, lines, strict=True):
            if cell.strip().lower() not in signs:
                raise self._source.error(f"{cell[:40]!r} is not the hemisphere of a {axis}. Correct the cell.", line)
        return np.array([signs[cell.strip().lower()] for cell in cells], float)

    def times(self, cells: list[str], lines: list[int]) -> Array:
        """Seconds since 1970 for ISO dates and times, and since midnight for a time of day."""
        values = np.full(len(cells), np.nan)
        for index, text in enumerate(map(str.strip, cells)):
            if clock := CLOCK.fullmatch(text):
                values[index] = int(clock[1]) * 3600 + int(clock[2]) * 60 + float(clock[3] or 0)
            elif week := re.fullmatch(r"(\d{3,4}) (\d+\.?\d*)", text):  # GPS week and second
                values[index] = int(week[1]) * 604800 + float(week[2])
            elif text.lower() not in EMPTY:
                try:
                    when = datetime.fromisoformat(text.replace("/", "-").removesuffix(" UTC"))
                except ValueError:
                    raise self._source.error(
                        f"{text[:40]!r} is not a time such as 2020-01-31T12:00:00. Correct it, or leave the times "
                        "out (--column time=).",
                        lines[index],
                    ) from None
                values[index] = when.replace(tzinfo=when.tzinfo or UTC).timestamp()
        return values


def unpacked(values: Array, unit: str) -> Array:
    """Degrees from digits that run together; infinite where the minutes or seconds pass 60."""
    digits = np.round(np.abs(values) * {"dd_mmss": 1e4, "ddmm_mm": 100, "ddmmss": 1}[unit], 7)
    degrees, minutes, seconds = digits // 1e4, digits // 100 % 100, digits % 100
    seconds = seconds * (0.6 if unit == "ddmm_mm" else 1)
    return np.where(
        (minutes >= 60) | (seconds > 60), np.inf, np.copysign(degrees + minutes / 60 + seconds / 3600, values)
    )
