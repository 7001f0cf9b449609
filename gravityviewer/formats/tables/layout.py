"""Finds a table's separator and header, and splits its rows into cells."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gravityviewer.formats.source import Line, Source, decode
from gravityviewer.formats.tables.columns import Role

_SEPARATORS = ("\t", ";", ",", "|", " ")
_NUMBER = re.compile(r"\s*[-+−]?(\d[\d.,]*|[.,]\d+)([eEdD][-+]?\d+)?\s*")


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        line = line.replace("\t", " ").strip()
        if '"' not in line:
            return line.split()
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return []


def _headings(line: str, separator: str) -> list[str]:
    line = line.lstrip("#% ")
    if separator == " ":  # keep "lat (deg)" as one heading
        line = re.sub(r"\s+(?=[(\[])", "", line)
    return [cell.strip() for cell in _split(line, separator)]


@dataclass(frozen=True, eq=False)
class Layout:
    source: Source
    separator: str
    headings: list[str]
    after: Line | None  # the last line above the data

    def batches(self) -> Iterator[tuple[list[int], list[list[str]]]]:
        """Line numbers and cells of the data rows, each row as wide as the header."""
        width, carried, carried_from = len(self.headings), "", 0
        for first, chunk in self.source.chunks(self.after):
            text = carried + decode(chunk).replace("\r", "")
            first = carried_from if carried else first
            if text.count('"') % 2 and len(text) < 2**22 and not carried and len(chunk) > 2**18:
                carried, carried_from = text, first  # a quoted cell runs on into the next chunk
                continue
            carried = ""
            yield self._rows(text, first, width)
        if carried:
            yield self._rows(carried, carried_from, width)

    def _rows(self, text: str, first: int, width: int) -> tuple[list[int], list[list[str]]]:
        numbers, rows = [], []
        for number, cells in self._cells(text, first):
            if len(cells) != width or not cells[0] or cells[0][0] in "# ":
                if not "".join(cells).strip() or self._is_comment(cells):
                    continue
                cells = self._fitted(cells, width, number)
            numbers.append(number)
            rows.append(cells)
        return numbers, rows

    def _is_comment(self, cells: list[str]) -> bool:
        """A station may be called #12, so a full row with numbers in it is data."""
        full = self.separator != " " and len(cells) == len(self.headings) and not is_number(cells[0].lstrip("# "))
        named = len(cells) == len(self.headings) and re.fullmatch(r"#\d+", cells[0])
        return cells[0].lstrip().startswith("#") and not (named or (full and sum(map(is_number, cells)) >= 2))

    def _cells(self, text: str, first: int) -> Iterator[tuple[int, list[str]]]:
        if self.separator == " ":
            yield from enumerate((_split(line, " ") for line in text.split("\n")), first)
        elif '"' not in text:
            yield from enumerate((line.split(self.separator) for line in text.split("\n")), first)
        else:
            lines = (line + "\n" for line in text.split("\n"))
            reader = csv.reader(lines, delimiter=self.separator, skipinitialspace=True, strict=True)
            number = first
            try:
                for cells in reader:
                    yield number, cells
                    number = first + reader.line_num
            except csv.Error:
                raise self.source.error("a quotation mark is not closed properly. Correct it.", number) from None

    def _fitted(self, cells: list[str], width: int, number: int) -> list[str]:
        if "".join(cells[width:]).strip() or (len(cells) < width and self.separator == " "):
            raise self.source.error(
                f"this row has {len(cells)} cells, and the header has {width}. Correct the row; "
                "with decimal commas, separate the cells by semicolons.",
                number,
            )
        return (cells + [""] * width)[:width]


def find_layout(source: Source, roles: Sequence[Role]) -> Layout:
    if b"\0" in source.data[:256]:
        raise source.error("this is a binary file, not a table of text. Save the table as CSV.")
    lines = [line for line in source.head[:400] if line.text.strip()]
    # The header is the line naming the most columns, among those above the first row of numbers.
    best: tuple[int, int, str] | None = None
    for index, line in enumerate(lines):
        for separator in _SEPARATORS:
            headings = _headings(line.text[:2000], separator)
            score = sum(any(role.match(cell) is not None for cell in headings) for role in roles)
            if score >= 2 and (best is None or score > best[0] or (score == best[0] and index > best[1])):
                best = score, index, separator
        if best and index > best[1] and _numeric_separator(line):
            break
    if best is None:
        return _unnamed_layout(source, lines)
    _, index, separator = best
    header, headings = lines[index], _headings(lines[index].text, separator)
    while not headings[-1]:
        headings.pop()
    units = _split(lines[index + 1].text.lstrip("#"), separator) if index + 1 < len(lines) else []
    named = any(role.unit_named(unit) for role in roles for unit in units)
    if named and len(units) == len(headings) and not any(map(is_number, units)):
        header = lines[index + 1]
        headings = [
            f"{name} {unit}" if any(role.match(f"{name} {unit}") for role in roles) else name
            for name, unit in zip(headings, units, strict=True)
        ]
    return Layout(source, separator, headings, header)


def _numeric_separator(line: Line) -> str | None:
    """The separator that splits a line into two or more numbers, if one does."""
    if line.text.lstrip().startswith("#"):
        return None
    for separator in ("\t", ";", "|", " ", ","):
        cells = [cell for cell in _split(line.text[:2000], separator) if cell.strip()]
        count = sum(is_number(cell) and not cell.endswith(",") for cell in cells)
        if count >= max(2, len(cells) / 2):
            return separator
    return None


def _unnamed_layout(source: Source, lines: list[Line]) -> Layout:
    for index, line in enumerate(lines):
        if separator := _numeric_separator(line):
            width = len(_split(line.text, separator))
            above = _headings(lines[index - 1].text, separator) if index else []
            headings = above if len(above) == width else [f"column {i + 1}" for i in range(width)]
            return Layout(source, separator, headings, source.before(line))
    raise source.error("no rows of numbers were found. Give a header such as latitude_deg,longitude_deg, then rows.")
