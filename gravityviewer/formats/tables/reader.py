"""The one reader for users' tables: points, tracks, line-of-sight data and block means."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.errors import FileError, GravityViewerError
from gravityviewer.base.limits import MAX_TABLE_ROWS
from gravityviewer.formats.encodings import as_utf8
from gravityviewer.formats.fills import find_fills
from gravityviewer.formats.source import Source, open_source
from gravityviewer.formats.tables.cells import (
    CLOCK,
    DATE,
    Converter,
    has_decimal_comma,
    is_number,
    unpacked,
    with_point,
)
from gravityviewer.formats.tables.choice import Assignment, Choice, Column, cells_in, choose_columns
from gravityviewer.formats.tables.columns import PACKED
from gravityviewer.formats.tables.documents import read_document
from gravityviewer.formats.tables.headings import Role
from gravityviewer.formats.tables.layout import Layout
from gravityviewer.formats.tables.survey import SEPARATORS, find_layout

_DECLARED_FILL = re.compile(
    r"(?:gap_?value|no_?data|missing|fill)[ _]?(?:value|data)?s?\W{1,30}?(-?\d+\.?\d*(?:e[-+]?\d+)?)", re.I
)


class Preview(NamedTuple):
    """What the window needs to let the user assign the columns."""

    path: Path
    headings: list[str]
    rows: list[list[str]]
    required: Sequence[Role]
    optional: Sequence[Role]
    choice: Choice
    encoding: str  # if it was guessed
    sheets: tuple[str, ...]

    @property
    def problem(self) -> str:
        """Why the user must be asked; empty if all is clear."""
        return " ".join((*self.choice.questions, *self.choice.doubts))


@dataclass(eq=False)
class Table:
    """Empty cells and fill values are NaN. A column of labels holds a number for each distinct label."""

    layout: Layout
    choice: Choice
    columns: dict[str, Array] = field(default_factory=dict)
    lines: Array = field(default_factory=lambda: np.zeros(0, int))
    labels: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # the first says which columns were read
    decimal_comma: bool = False

    def __getitem__(self, role: Role) -> Array:
        return self.columns[role.name]

    def get(self, role: Role) -> Array | None:
        return self.columns.get(role.name)

    def note(self, text: str) -> None:
        self.notes.append(f"{self.layout.source.path.name}: {text}")

    def drop_incomplete(self) -> None:
        """Leave out the rows with an empty cell, and say so."""
        whole = np.all([np.isfinite(column) for column in self.columns.values()], axis=0)
        if not whole.any():
            raise self.layout.source.error("every row has an empty cell. Fill the columns, or remove unused ones.")
        if not whole.all():
            self.note(
                f"{np.count_nonzero(~whole)} rows with empty cells were left out, "
                f"the first at line {self.lines[~whole][0]}."
            )
            self.columns = {name: column[whole] for name, column in self.columns.items()}
            self.lines = self.lines[whole]

    def records(self) -> Iterator[list[str]]:
        """The cells as the file has them. Only a column of numbers with decimal commas changes, to points."""
        numbers = range(len(self.layout.headings)) if self.decimal_comma else ()
        numeric = [i for i in numbers if all(map(has_decimal_comma, cells_in(self.layout, i)))]
        for _, rows in self.layout.batches():
            for row in rows:
                cells = [cell.strip() for cell in row]
                for index in numeric:
                    if "," in cells[index] and has_decimal_comma(cells[index]):
                        cells[index] = with_point(cells[index])
                yield cells


def _open(
    path: Path, roles: Sequence[Role], assigned: Sequence[Assignment]
) -> tuple[Layout, list[str], str, tuple[str, ...]]:
    """The layout, notes, any guessed encoding, and the sheets."""
    source, said = open_source(path), {x.role: x.column for x in assigned}
    if document := read_document(source, said.get("sheet", "")):
        return find_layout(Source(path, document.text), roles, "\t"), list(document.notes), "", document.sheets
    _check_length(source)
    try:
        text, guess = as_utf8(source.data[:], said.get("encoding", ""))
    except GravityViewerError as error:
        raise source.error(str(error)) from None
    notes = [f"It is not UTF-8, and was read as {guess}. If its names look wrong, give --encoding."] * bool(guess)
    return find_layout(Source(path, text), roles, SEPARATORS), notes, guess, ()


def preview_table(
    path: Path, required: Sequence[Role], optional: Sequence[Role] = (), assigned: Sequence[Assignment] = ()
) -> Preview:
    layout, _, encoding, sheets = _open(path, [*required, *optional], assigned)
    choice = choose_columns(layout, required, optional, assigned)
    return Preview(path, layout.headings, layout.sample[:12], required, optional, choice, encoding, sheets)


def read_table(
    path: Path, required: Sequence[Role], optional: Sequence[Role] = (), assigned: Sequence[Assignment] = ()
) -> Table:
    layout, notes, _, _ = _open(path, [*required, *optional], assigned)
    choice = choose_columns(layout, required, optional, assigned)
    if choice.questions:
        asked = " ".join((*choice.questions, *choice.doubts))
        example = next(
            (role.name for role in (*required, *optional) if role.column in asked or f"The {role.label} " in asked), ""
        )
        raise FileError(
            path, asked + f" Rename the columns, or assign them, such as --column {example}=2." * bool(example)
        )
    table, roles = Table(layout, choice), [role for role in (*required, *optional) if role.name in choice.columns]
    _fill(table, roles)
    for role in optional:  # a column left wholly blank is as good as absent
        if role.name in table.columns and np.isnan(table[role]).all():
            del table.columns[role.name]
    later, table.notes = table.notes, []
    for text in (_summary(table, roles), *notes, *choice.doubts, *choice.notes):
        table.note(text)
    table.notes += later
    return table


def _summary(table: Table, roles: Sequence[Role]) -> str:
    layout, used = table.layout, []
    for role in (role for role in roles if role.name in table.columns):
        column = table.choice.columns[role.name]
        unit = (
            f" ({column.unit.replace('deg_', 'deg ')})" if column.unit and not _is_clocked(layout, role, column) else ""
        )
        used.append(f"{role.label} from {', '.join(repr(layout.headings[i] or i + 1) for i in column.numbers)}{unit}")
    unused = [
        repr(heading or index + 1)
        for index, heading in enumerate(layout.own_headings)
        if index not in table.choice.taken and any(map(is_number, cells_in(layout, index)[:20]))
    ]
    more = f" and {len(unused) - 12} more" * (len(unused) > 12)
    return f"{'; '.join(used)}." + f" Numbers not used: {', '.join(unused[:12])}{more}." * bool(unused)


def _check_length(source: Source) -> None:
    """Counts line ends only, so a table far over the limit is refused before a cell is parsed."""
    lines = 0
    for _, chunk in source.chunks(None):
        lines += chunk.count(b"\n") - chunk.count(b"\n\n") - chunk.count(b"\n\r\n")
        if lines > MAX_TABLE_ROWS + 400:
            raise _too_long(source)


def _too_long(source: Source) -> FileError:
    return source.error("it has more than 5 million rows, which is the limit. Split or thin the table.")


def _is_clocked(layout: Layout, role: Role, column: Column) -> bool:
    """Whether it holds dates or times of day, and not a count of seconds."""
    return role.name == "time" and not all(map(is_number, cells_in(layout, column.number)[:5]))


def _fill(table: Table, roles: Sequence[Role]) -> None:
    layout, chosen = table.layout, table.choice.columns
    converter, codes, lines = Converter(layout.source), dict[str, int](), list[Array]()
    raw: dict[int, list[Array]] = {number: [] for role in roles for number in chosen[role.name].numbers}
    spelled: dict[str, list[Array]] = {role.name: [] for role in roles}
    dates = [i for i in range(len(layout.headings)) if (cells := cells_in(layout, i)) and DATE.fullmatch(cells[0])]
    for numbers, rows in layout.batches():
        lines.append(np.array(numbers, int))
        for role in roles:
            column = chosen[role.name]
            cells = [row[column.number] for row in rows]
            if not role.units:
                values = np.array([codes.setdefault(x, len(codes)) if x else np.nan for x in map(str.strip, cells)])
            elif _is_clocked(layout, role, column):
                if len(dates) == 1 and CLOCK.fullmatch(cells_in(layout, column.number)[0]):
                    cells = [
                        f"{row[dates[0]].strip()}T{x.strip()}" if x.strip() else ""
                        for row, x in zip(rows, cells, strict=True)
                    ]
                values = converter.times(cells, numbers)
            else:
                values, kinds = converter.numbers(cells, numbers, role.axis)
                spelled[role.name].append(kinds)
            raw[column.number].append(values)
            for part in column.parts:
                raw[part].append(converter.numbers([row[part].strip("'′\"″ ") for row in rows], numbers)[0])
            if column.side is not None:
                raw[column.side].append(converter.sides([row[column.side] for row in rows], numbers, role.axis))
    if not sum(map(len, lines)):
        raise layout.source.error("there are no rows under the header. Add the data.")
    if sum(map(len, lines)) > MAX_TABLE_ROWS:
        raise _too_long(layout.source)
    converter.check_marks()
    table.lines, table.labels, table.decimal_comma = np.concatenate(lines), list(codes), "," in converter.marks
    whole = {number: np.concatenate(parts) for number, parts in raw.items()}
    for role in roles:
        column = chosen[role.name]
        values = whole[column.number]
        if spelled[role.name]:
            values = _in_si(table, role, column, whole, np.concatenate(spelled[role.name]))
        elif role.name == "time" and np.nanmax(values, initial=0) <= 86400:  # a clock passes midnight
            values = values + 86400 * np.cumsum(np.diff(values, prepend=values[0]) < -43200)
        table.columns[role.name] = values


def _in_si(table: Table, role: Role, column: Column, whole: dict[int, Array], spelled: Array) -> Array:
    """``spelled`` is as ``Converter.numbers`` gives it."""
    values, scale = whole[column.number], role.units[column.unit]
    usual = (-np.inf, np.inf) if column.unit in PACKED else sorted(limit / scale for limit in role.usual)
    declared = [float(text) for text in _DECLARED_FILL.findall(table.layout.preamble) if abs(float(text)) > 90]
    fills = find_fills(values, (usual[0], usual[1]), declared) if role.name != "time" else np.abs(values) > 1e20
    if role.axis == "latitude" and column.unit == "deg":
        fills |= (
            np.isin(np.abs(values), (99, 99.9, 99.99, 99.999, 99.9999))
            & (values < 0)
            & (np.count_nonzero(np.abs(values) > 90) < len(values) / 2)
        )
    if fills.any():
        first = int(fills.argmax())
        table.note(
            f"{np.count_nonzero(fills)} fill values such as {values[first]:g} in "
            f"{table.layout.headings[column.number]!r} are taken as missing, the first at line {table.lines[first]}."
        )
        values = np.where(fills, np.nan, values)

    def refuse(bad: Array, message: str) -> None:
        if bad.any():
            raise table.layout.source.error(message.format(values[bad.argmax()]), int(table.lines[bad.argmax()]))

    if column.unit in PACKED:
        plain = unpacked(values, column.unit)
        refuse(
            np.isinf(plain) & (spelled == 0),
            f"{{:.12g}} is not {column.unit.replace('_', '.')}. Correct it, or its unit.",
        )
        values = np.where(spelled == 0, plain, values)
    if column.parts:
        parts = [np.nan_to_num(whole[part]) for part in column.parts]
        bad = (values % 1 > 0) | np.any([np.abs(part) > 60 for part in parts], axis=0)
        refuse(bad, f"the {role.label} must be whole degrees, then minutes and seconds under 60. Correct the row.")
        negative = np.signbit(values) | np.any([part < 0 for part in parts], axis=0)
        values = np.where(negative, -1, 1) * (np.abs(values) + sum(np.abs(x) / 60**i for i, x in enumerate(parts, 1)))
    if column.side is not None:
        side = whole[column.side]
        refuse(
            (values < 0) & (side < 0),
            f"the {role.label} {{:g}} has both a minus and a south or west. Keep one of them.",
        )
        values = np.where(spelled == 2, values, values * abs(scale) * side)
    else:
        values = values * np.where(spelled == 2, 1, np.where(spelled == 1, np.sign(scale), scale))
    low, high = role.limits
    packed = f" If it holds minutes too, give --column {role.name}={column.number + 1}:ddmm.mm or :ddmmss."
    refuse(
        (values < low) | (values > high),
        f"the {role.label} {{:g}} is outside {low:g} to {high:g}. "
        "Check the value, its unit, and that no two columns are swapped."
        + packed
        * bool(role.axis and np.nanmax(np.abs(values), initial=0) > 360),
    )
    return values
