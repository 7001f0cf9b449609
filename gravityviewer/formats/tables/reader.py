"""The one reader for users' tables: points, tracks, line-of-sight data and block means."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gravityviewer.base.arrays import Array
from gravityviewer.base.errors import FileError
from gravityviewer.base.limits import MAX_TABLE_ROWS
from gravityviewer.formats.source import Source, open_source
from gravityviewer.formats.tables.columns import Role, normal_form
from gravityviewer.formats.tables.layout import Layout, find_layout, is_number

_EMPTY = {"", "nan", "na", "n/a", "#n/a", "null", "none", "-", "--"}


class Assignment(NamedTuple):
    """The user's word on one column. ``column`` is its heading, its number from 1, or "" for none."""

    role: str
    column: str
    unit: str = ""


class Preview(NamedTuple):
    """What the window needs to let the user assign the columns."""

    path: Path
    headings: list[str]
    rows: list[list[str]]
    required: Sequence[Role]
    optional: Sequence[Role]
    guess: dict[str, tuple[int, str]]  # role: column index and unit
    problem: str  # why the user must be asked; empty if all is clear


class UnclearColumns(FileError):
    preview: Preview


@dataclass(eq=False)
class Table:
    """Empty cells are NaN. A column of labels holds a number for each distinct label."""

    layout: Layout
    columns: dict[str, Array] = field(default_factory=dict)
    lines: Array = field(default_factory=lambda: np.zeros(0, int))
    labels: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    decimal_comma: bool = False

    def __getitem__(self, role: Role) -> Array:
        return self.columns[role.name]

    def get(self, role: Role) -> Array | None:
        return self.columns.get(role.name)

    def drop_incomplete(self) -> None:
        """Leave out the rows with an empty cell, and say so."""
        whole = np.all([np.isfinite(column) for column in self.columns.values()], axis=0)
        if not whole.any():
            raise self.layout.source.error("every row has an empty cell. Fill the columns, or remove unused ones.")
        if not whole.all():
            self.notes.append(
                f"{self.layout.source.path.name}: {np.count_nonzero(~whole)} rows with empty cells were left "
                f"out, the first at line {self.lines[~whole][0]}."
            )
            self.columns = {name: column[whole] for name, column in self.columns.items()}
            self.lines = self.lines[whole]

    def records(self) -> Iterator[list[str]]:
        """The cells as the file has them, but with decimal points."""
        for _, rows in self.layout.batches():
            for row in rows:
                cells = [cell.strip() for cell in row]
                yield [_with_point(x) if self.decimal_comma and is_number(x) else x for x in cells]


def preview_table(
    path: Path, required: Sequence[Role], optional: Sequence[Role] = (), assigned: Sequence[Assignment] = ()
) -> Preview:
    return _preview(find_layout(open_source(path), [*required, *optional]), required, optional, assigned)


def read_table(
    path: Path, required: Sequence[Role], optional: Sequence[Role] = (), assigned: Sequence[Assignment] = ()
) -> Table:
    source = open_source(path)
    _check_length(source)
    layout = find_layout(source, [*required, *optional])
    preview = _preview(layout, required, optional, assigned)
    if any(role.name not in preview.guess for role in required) or "twice" in preview.problem:
        error = UnclearColumns(path, f"{preview.problem} Rename the columns, or assign them (--column).")
        error.preview = preview
        raise error
    table = Table(layout, notes=[f"{path.name}: {preview.problem}"] if preview.problem else [])
    roles = [role for role in (*required, *optional) if role.name in preview.guess]
    _fill(table, [(role, *preview.guess[role.name]) for role in roles])
    for role in optional:  # a column left wholly blank is as good as absent
        if role.name in table.columns and np.isnan(table[role]).all():
            del table.columns[role.name]
    return table


def _check_length(source: Source) -> None:
    """Counts line ends only, so a table far over the limit is refused before a cell is parsed."""
    lines = 0
    for _, chunk in source.chunks(None):
        lines += chunk.count(b"\n") - chunk.count(b"\n\n") - chunk.count(b"\n\r\n")
        if lines > MAX_TABLE_ROWS + 400:
            raise _too_long(source)


def _too_long(source: Source) -> FileError:
    return source.error("it has more than 5 million rows, which is the limit. Split or thin the table.")


def _preview(
    layout: Layout, required: Sequence[Role], optional: Sequence[Role], assigned: Sequence[Assignment]
) -> Preview:
    roles, headings = [*required, *optional], layout.headings
    guess: dict[str, tuple[int, str]] = {}
    given = {}
    for assignment in assigned:
        role = next((role for role in roles if role.match(assignment.role) is not None), None)
        if role is None:
            names = ", ".join(role.name for role in roles)
            raise layout.source.error(f"{assignment.role!r} is not a column's role here. Use one of: {names}.")
        given[role.name] = assignment
        if assignment.column:
            guess[role.name] = _assigned_column(layout, role, assignment)
    problems = []
    for role in (role for role in roles if role.name not in given):
        taken = {index for index, _ in guess.values()}
        found = [(i, unit) for i, x in enumerate(headings) if i not in taken and (unit := role.match(x)) is not None]
        proper = [pair for pair in found if normal_form(headings[pair[0]]).startswith(role.name)]
        if len(found := proper or found) > 1:
            problems.append(f"The {role.name} is there twice: {', '.join(headings[i] for i, _ in found)}.")
        if found:
            index, unit = found[0]
            guess[role.name] = index, unit or role.unit
            if not unit and role.unit not in ("", "deg"):
                problems.append(f"The column {headings[index]!r} gives no unit; {role.unit} is assumed.")
        elif role in required:
            problems.append(f"The column {role.column} is missing; the header has {', '.join(headings[:12])}.")
        elif similar := [x for x in headings if normal_form(x).startswith(f"{role.name}_")]:
            problems.append(f"The column {similar[0]!r} is not used, as it is not plainly {role.column}.")
    rows = next((rows for _, rows in layout.batches() if rows), [])[:12]
    return Preview(layout.source.path, headings, rows, required, optional, guess, " ".join(problems))


def _assigned_column(layout: Layout, role: Role, assignment: Assignment) -> tuple[int, str]:
    names = [normal_form(heading) for heading in layout.headings]
    if assignment.column.isdecimal() and 1 <= int(assignment.column) <= len(names):
        index = int(assignment.column) - 1
    elif normal_form(assignment.column) in names:
        index = names.index(normal_form(assignment.column))
    else:
        raise layout.source.error(f"it has no column {assignment.column!r}. Give a heading, or a number from 1.")
    unit = role.unit_named(assignment.unit) if assignment.unit else role.match(names[index]) or role.unit
    if unit is None:
        raise layout.source.error(f"{assignment.unit!r} is no unit of {role.name}. Use {', '.join(role.units)}.")
    return index, unit


def _fill(table: Table, wanted: list[tuple[Role, int, str]]) -> None:
    source = table.layout.source
    parts: dict[str, list[Array]] = {role.name: [] for role, _, _ in wanted}
    lines: list[Array] = []
    codes: dict[str, int] = {}
    marks: dict[str, tuple[int, str]] = {}
    for numbers, rows in table.layout.batches():
        lines.append(np.array(numbers, int))
        for role, index, unit in wanted:
            cells = [row[index] for row in rows]
            if role.units:
                values = _to_numbers(source, cells, numbers, marks) * role.units[unit]
                _check_limits(source, role, values, numbers)
            else:
                values = np.array([codes.setdefault(x, len(codes)) if x else np.nan for x in map(str.strip, cells)])
            parts[role.name].append(values)
    if not sum(map(len, lines)):
        raise source.error("there are no rows under the header. Add the data.")
    if sum(map(len, lines)) > MAX_TABLE_ROWS:
        raise _too_long(source)
    if len(marks) > 1:
        line, cell = marks[","]
        raise source.error(
            f"{cell!r} has a comma where other numbers have a point, so it could be a decimal or a "
            "thousands mark. Use one decimal mark, and no thousands marks.",
            line,
        )
    table.columns = {name: np.concatenate(arrays) for name, arrays in parts.items()}
    table.lines, table.labels, table.decimal_comma = np.concatenate(lines), list(codes), "," in marks


def _with_point(cell: str) -> str:
    return cell.replace(".", "").replace(",", ".") if cell.rfind(",") > cell.rfind(".") else cell.replace(",", "")


def _to_numbers(source: Source, cells: list[str], lines: list[int], marks: dict[str, tuple[int, str]]) -> Array:
    """``marks`` gathers an example of each decimal mark that the file uses."""
    joined = "".join(cells)
    try:
        values = np.array(list(map(float, cells)))
    except ValueError:
        pass
    else:
        if "_" not in joined and not np.isinf(values).any():
            if "." in joined:
                marks.setdefault(".", (0, ""))
            return values
    values = np.full(len(cells), np.nan)
    for index, cell in enumerate(cells):
        text = re.sub(r"(?<=\d)[ '’\xa0\u202f](?=\d{3}\b)|°", "", cell.strip()).replace("−", "-")
        if text.lower() in _EMPTY:
            continue
        try:
            values[index] = float(_with_point(text).lower().replace("d", "e")) if is_number(text) else np.inf
        except ValueError:
            values[index] = np.inf
        if np.isinf(values[index]):
            raise source.error(
                f"{cell.strip()[:40]!r} is not a finite number. Correct or empty the cell.", lines[index]
            )
        if "," in text or "." in text:
            marks.setdefault("," if text.rfind(",") > text.rfind(".") else ".", (lines[index], cell))
    return values


def _check_limits(source: Source, role: Role, values: Array, lines: list[int]) -> None:
    low, high = role.limits
    if (outside := (values < low) | (values > high)).any():
        row = int(np.argmax(outside))
        raise source.error(
            f"the {role.name.replace('_', ' ')} {values[row]:g} is outside {low:g} to {high:g}. "
            "Check the value, its unit, and that no two columns are swapped.",
            lines[row],
        )
