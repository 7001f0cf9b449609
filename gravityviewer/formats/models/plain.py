"""Rows of n, m, C, S under at most one row of constants: NGA, SHTOOLS and other plain text."""

import re

from gravityviewer.formats.models.coefficients import Coefficients, refuse, static_coefficients
from gravityviewer.formats.models.header import Header, checked_degree
from gravityviewer.formats.models.rows import read_rows, to_number
from gravityviewer.formats.source import Line, Source

_ROW = re.compile(r"\s*\d{1,5}\s+\d{1,5}\s+([+-]?\d*\.\d*|[+-]?\d+[ed]|[01]\s|nan|[+-]?inf)[-+.\ded\snaif]*", re.I)


def spaced(chunk: bytes) -> bytes:
    """Separators become spaces. Beside semicolons or tabs, commas inside numbers are decimal."""
    if b'"' in chunk:
        chunk = chunk.replace(b'"', b" ")
    if b";" in chunk or (b"\t" in chunk and b"." not in chunk):
        return chunk.replace(b",", b".").replace(b";", b" ")
    return chunk.replace(b",", b" ")


def numbers_in(line: Line) -> list[float]:
    """The first run of numbers on a line."""
    found: list[float] = []
    for word in spaced(line.text.encode()).decode().split():
        if (number := to_number(word)) is not None:
            found.append(number)
        elif found:
            break
    return found


def first_row(source: Source) -> Line | None:
    return next((line for line in source.head if _ROW.fullmatch(spaced(line.text.encode()).decode())), None)


def constants_line(source: Source, first: Line) -> Line | None:
    """The last line above the rows that starts with two numbers, or has them after a PDS label's end."""
    for line in reversed(source.head[: first.number - 1]):
        start = re.match(r'[\s#"]*(CCSD\S*\s+)?[+-]?\.?\d', line.text, re.I)
        if start and len(numbers_in(line)) >= 2:
            return line
    return None


def read_table(source: Source, header: Header, first: Line) -> Coefficients:
    rows = read_rows(source, source.before(first), spaced)
    odd = (rows.width > 6) | ((rows.width == 5) & (rows.column(1) != 0))
    refuse(source, rows, odd, "a row must be degree, order, C, S and no or two sigmas. Correct this one.")
    return static_coefficients(source, header, rows)


def detect(source: Source) -> bool:
    return first_row(source) is not None


def read(source: Source) -> tuple[Header, Coefficients]:
    first = first_row(source)
    assert first
    header = Header(source.name, fixed_layout=False)
    if line := constants_line(source, first):
        header.gm, header.radius, *rest = numbers_in(line)
        # What follows is "degree order" or, from SHTOOLS, "rotation degree".
        if len(rest) == 2 and rest[1].is_integer() and 2 <= rest[1] < 1e5 and 0 <= rest[0] < 1e5:
            header.max_degree = checked_degree(source, max(rest), line.number)
    return header, read_table(source, header, first)
