"""The bundled models, and the whole versions that the ``hires`` extra brings."""

import importlib.util
import tomllib
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from gravityviewer.base.paths import RESOURCES, SAMPLE_DATA


@dataclass(frozen=True)
class Entry:
    id: str
    name: str
    body: str
    year: int
    degree: int  # of the bundled file
    file: str
    about: str
    citation: str
    provenance: str = ""
    whole_degree: int = 0
    whole_file: str = ""  # package/path inside it

    @cached_property
    def whole_path(self) -> Path | None:
        package, _, inside = self.whole_file.partition("/")
        spec = importlib.util.find_spec(package) if package else None
        paths = [Path(folder) / inside for folder in (spec and spec.submodule_search_locations) or []]
        return next((path for path in paths if path.is_file()), None)

    @property
    def path(self) -> Path:
        return self.whole_path or SAMPLE_DATA / "models" / self.file

    @property
    def max_degree(self) -> int:
        return self.whole_degree if self.whole_path else self.degree

    @property
    def notes(self) -> tuple[str, ...]:
        cut = f"Stops at degree {self.degree}: install the hires extra for all {self.whole_degree}."
        return tuple(filter(None, (self.provenance, cut if self.max_degree < self.whole_degree else "")))


@cache
def catalogue() -> dict[str, Entry]:
    entries = tomllib.loads((RESOURCES / "catalogue.toml").read_text(encoding="utf-8"))
    return {key: Entry(id=key, **fields) for key, fields in entries.items()}
