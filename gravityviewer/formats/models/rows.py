"""Lines of numbers, read quickly, with the line number of every row."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.formats.encodings import decode
from gravityviewer.formats.source import CUT_OFF, Line, Source

_MOST_COLUMNS = 13
_FORTRAN = bytes.maketrans(b"dD\t\r", b"ee  ")
_TOUCHING = re.compile(rb"(?<=\d)(?=[+-]\d*\.)|(?<=[ed][+-]\d\d)(?=\d?\.)")
_INDICES = re.compile(rb"(?m)^ *(\d{6}|\d{8})(?= +[+-]?\d*\.)")
_REMARK = re.compile(rb"(?mi)^[ \t]*(?:[!%]|//).*|(?<=\d)[ \t]*(?:[!%#(]|//).*")
_NO_E = re.compile(rb"(\.\d+)([+-]\d{3})(?![\d.])")  # Fortran drops the E before a three-digit exponent
_SHAPE = str.maketrans("012345678dDE", "999999999eee", "+-")


@dataclass(frozen=True, eq=False)
class Rows:
    values: Array  # [row, column], zero past a row's width
    width: Array
    line: Array

    def __len__(self) -> int:
        return len(self.line)

    def where(self, chosen: Array) -> Self:
        return self if chosen.all() else type(self)(self.values[chosen], self.width[chosen], self.line[chosen])

    def column(self, index: int) -> Array:
        return self.values[:, index] if index < self.values.shape[1] else np.zeros(len(self))

    def from_end(self, count: int) -> Array:
        """Each row's last value for 1, the one before it for 2."""
        return self.values[np.arange(len(self)), self.width - count]

    def without_tag(self) -> Self:
        return type(self)(self.values[:, 1:], self.width - 1, self.line)


def to_number(text: str) -> float | None:
    try:
        return float(text.replace("d", "e").replace("D", "e"))
    except ValueError:
        return None


def tagged(*tags: str) -> Callable[[bytes], bytes]:
    """A ``prepare`` step that turns each line's first word into its index in ``tags``."""
    longest_first = sorted(enumerate(tags), key=lambda pair: -len(pair[1]))

    def prepare(chunk: bytes) -> bytes:
        chunk = chunk.lower()
        for index, tag in longest_first:
            if all(letter in chunk for letter in tag.encode()):  # a letter is found much faster than a word
                chunk = chunk.replace(tag.encode(), b"%d " % (index + 1000))
        return chunk

    return prepare


def line_by_line(rewrite: Callable[[bytes], bytes]) -> Callable[[bytes], bytes]:
    """A ``prepare`` step for formats with fixed columns."""
    return lambda chunk: b"\n".join(map(rewrite, chunk.split(b"\n")))


def tag_indices(source: Source, rows: Rows, count: int) -> Array:
    """The indices that ``tagged`` wrote, after checking that every row had a tag."""
    index = rows.column(0) - 1000
    if (bad := ~np.isin(index, np.arange(count))).any():
        raise source.error("this row lacks its keyword. Restore the line.", int(rows.line[bad][0]))
    return index.astype(int)


def read_rows(
    source: Source, after: Line | None, prepare: Callable[[bytes], bytes] = bytes, *, tag: bool = False
) -> Rows:
    """Every line after the header, up to any degree that the source is cut at.

    ``prepare`` leaves only numbers in a run of lines, and keeps the lines. With ``tag``, the degree is the second.
    """
    parts, last = [], 0
    for first, chunk in source.chunks(after):
        part = _parse(source, first, prepare(_without_remarks(chunk)), chunk)
        last = int(part.line[-1]) if len(part) else last
        parts.append(part if source.max_degree is None else part.where(~(part.column(int(tag)) > source.max_degree)))
    parts = [part for part in parts if len(part)]
    if not parts:
        raise source.error(f"there are no coefficients after the header. {CUT_OFF}")
    _check_last_line(source, last)
    width, line = np.concatenate([p.width for p in parts]), np.concatenate([p.line for p in parts])
    values, stop = np.zeros((len(line), max(part.values.shape[1] for part in parts))), len(line)
    while parts:  # each is let go once it is copied, since together they can be a gigabyte
        part = parts.pop()
        values[stop - len(part) : stop, : part.values.shape[1]] = part.values
        stop -= len(part)
    return Rows(values, width, line)


def _without_remarks(chunk: bytes) -> bytes:
    """Drops comment lines, and any words that follow a row's numbers."""
    return _REMARK.sub(b"", chunk) if any(mark in chunk for mark in b"!%#(/") else chunk


def apart(text: bytes) -> bytes:
    """Puts spaces between Fortran's columns where they touch, and restores the E that it drops."""
    text = _NO_E.sub(rb"\1e\2", text.lower().replace(b"\xc2\xa0", b" "))
    return _INDICES.sub(_two_indices, _TOUCHING.sub(b" ", text))


def _two_indices(match: re.Match[bytes]) -> bytes:
    """Degree and order, in two columns of equal width."""
    half = len(match[1]) // 2
    return b"%s %s" % (match[1][:-half], match[1][-half:])


def _parse(source: Source, first: int, prepared: bytes, original: bytes) -> Rows:
    lines = (
        (prepared.translate(_FORTRAN) if any(x in prepared for x in b"dD\t\r") else prepared)
        .removesuffix(b"\n")
        .split(b"\n")
    )
    if lines[0].strip()[:1] not in (b"", b"#"):
        try:
            values = np.loadtxt(lines, ndmin=2, encoding="latin-1")
        except ValueError:
            # Columns that touch, rows of several widths, or a fault that the slow path will name.
            if (spaced := apart(prepared)) != prepared.lower():
                return _parse(source, first, spaced, original)
        else:
            if len(values) == len(lines) and values.shape[1] <= _MOST_COLUMNS:
                return Rows(values, np.full(len(lines), values.shape[1], np.int8), first + np.arange(len(lines)))
    values = np.zeros((len(lines), _MOST_COLUMNS))
    width = np.zeros(len(lines), np.int8)
    for index, line in enumerate(lines):
        numbers = _numbers(line.partition(b"#")[0])
        if numbers is None or len(numbers) > _MOST_COLUMNS:
            shown = " ".join(decode(original.split(b"\n")[index][:200]).split())[:70]
            unfinished = index == len(lines) - 1 and not original.endswith(b"\n")
            remedy = CUT_OFF if unfinished else "Correct or remove the line."
            raise source.error(f"{shown!r} is not a row of coefficients. {remedy}", first + index)
        values[index, : len(numbers)], width[index] = numbers, len(numbers)
    return Rows(values[:, : width.max()], width, first + np.arange(len(lines))).where(width > 0)


def _numbers(line: bytes) -> list[float] | None:
    for attempt in range(2):
        try:
            return None if b"_" in line else [float(word) for word in line.split()]
        except ValueError:
            if attempt == 0:
                line = apart(line)
    return None


def _check_last_line(source: Source, number: int) -> None:
    """A download that stops inside a number leaves a shorter number, which would read without complaint."""
    if source.data.endswith((b"\n", b"\r")):
        return
    lines = [line for line in decode(source.data[-2000:]).split("\n")[1:] if line.strip()]
    shapes = [
        " ".join(re.sub(r"^9*", "", word) or "9" for word in line.replace(",", " ").translate(_SHAPE).split())
        for line in lines[-4:]
    ]
    if len(shapes) == 4 and shapes[0] == shapes[1] == shapes[2] != shapes[3]:
        *words, last = shapes[3].split() or [""]
        whole = shapes[0].split()
        if words and words == whole[: len(words)] != whole and (whole[len(words)].startswith(last) or last == "9"):
            raise source.error(f"the last row stops short. {CUT_OFF}", number)
