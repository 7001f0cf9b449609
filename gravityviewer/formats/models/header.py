"""What a file says about itself, and what the user says in its place."""

from dataclasses import dataclass, field
from pathlib import Path

from gravityviewer.base.errors import FileError
from gravityviewer.base.limits import MAX_DEGREE
from gravityviewer.field.bodies import UNKNOWN
from gravityviewer.formats.models.rows import to_number
from gravityviewer.formats.source import Line, Source


@dataclass(frozen=True)
class Overrides:
    """The user's word on what a file leaves open or gets wrong. GM and radius are in SI units."""

    body: str | None = None
    gm: float | None = None
    radius: float | None = None
    normalized: bool | None = None


class UnsettledError(FileError):
    """The file holds coefficients, but cannot be used until the user gives its constants."""

    def __init__(self, path: Path, cause: str, guess: Overrides) -> None:
        super().__init__(path, f"{cause}. Give its body (--body), or GM and radius in SI units (--gm, --radius).")
        self.cause, self.guess = cause, guess


@dataclass
class Header:
    """None stands for what the file does not say. GM and radius are in SI units, by the format's rule."""

    name: str
    gm: float | None = None
    radius: float | None = None
    fixed_layout: bool = True  # the format fixes the units and the order of GM and radius
    in_kilometres: bool = False  # by the format's rule, which edited copies break
    closed: bool = False  # the file ends with a closing line, so it is not cut off
    max_degree: int | None = None
    max_order: int | None = None
    normalized: bool | None = None
    body: str | None = None
    tide_system: str = UNKNOWN
    citation: str = ""
    notes: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)

    def assume(self, what: str, note: str) -> None:
        self.assumed.append(what)
        self.notes.append(note)


class Keys:
    """Header lines of the form ``key value``. A key counts only as a line's first word; the last wins."""

    def __init__(self, source: Source, lines: list[Line]) -> None:
        self._source = source
        self._found: dict[str, list[tuple[int, str]]] = {}
        for line in lines:
            key, value = [*line.text.split(None, 1), "", ""][:2]
            if value:
                self._found.setdefault(key.lower(), []).append((line.number, value.strip()))

    def text(self, *keys: str) -> str:
        return next((self._found[key][-1][1] for key in keys if key in self._found), "")

    def word(self, *keys: str) -> str:
        return "".join(self.text(*keys).lower().split()[:1])

    def number(self, *keys: str) -> float | None:
        found = [entry for key in keys for entry in self._found.get(key, [])]
        for _, value in reversed(found):
            if (number := to_number(value.split()[0])) is not None:
                return number
        if found and found[-1][1][0] in "0123456789.+-":
            line, value = found[-1]
            raise self._source.error(f"{value!r} is not a number. Correct it, with a decimal point.", line)
        return None

    def degree(self, *keys: str) -> int | None:
        return checked_degree(self._source, self.number(*keys))


def checked_degree(source: Source, degree: float | None, line: int | None = None) -> int | None:
    if degree is None:
        return None
    if degree > MAX_DEGREE:
        raise source.error(f"degree {degree:.0f} is above the limit of {MAX_DEGREE}. Use a lower one.", line)
    if not (degree >= 0 and degree == int(degree)):
        raise source.error(f"the degree {degree:g} is not a whole number from 0 up. Correct it.", line)
    return int(degree)
