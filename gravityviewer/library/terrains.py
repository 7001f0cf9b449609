"""The bundled terrain, and users' own. Each is read when it is first needed."""

import os
import tomllib
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from gravityviewer.base.cache import Cache
from gravityviewer.base.errors import FileError, GravityViewerError, MissingFileError
from gravityviewer.base.files import stamp
from gravityviewer.base.paths import RESOURCES, SAMPLE_DATA
from gravityviewer.field.bodies import BODIES
from gravityviewer.field.model import GravityModel
from gravityviewer.formats.terrain import read_terrain
from gravityviewer.terrain.shape import Terrain

_loaded = Cache(megabytes=96, entries=6, at_least=2, files=True)


class Bundled(NamedTuple):
    name: str
    degree: int
    file: str
    citation: str
    ice: str = ""


@cache
def bundled_terrain() -> dict[str, Bundled]:
    listed = tomllib.loads((RESOURCES / "terrain.toml").read_text(encoding="utf-8"))
    return {body: Bundled(**fields) for body, fields in listed.items()}


def how_to_get_terrain(body: str) -> str:
    where = " File > Get more models lists one." * (body in ("venus", "mercury"))
    return f"No terrain of {body.title()} is open. Open a shape model of it (PDS SHADR, SHTOOLS or ICGEM).{where}"


def open_terrain(source: str | os.PathLike[str]) -> Terrain:
    path = Path(os.path.expanduser(source))
    if not os.path.exists(path):
        raise MissingFileError(path, "there is no such file. Give the path of a shape model.")
    return _loaded.get(stamp(path), lambda: read_terrain(path))


def terrain_of_body(body: str) -> Terrain:
    if body not in bundled_terrain():
        raise GravityViewerError(f"{how_to_get_terrain(body)} A command takes it as --terrain FILE.")

    def read() -> Terrain:
        entry, folder = bundled_terrain()[body], SAMPLE_DATA / "terrain"
        ice = read_terrain(folder / entry.ice).relief if entry.ice else None
        return replace(read_terrain(folder / entry.file), name=entry.name, citation=entry.citation, ice=ice)

    return _loaded.get(body, read)


def load_terrain(model: GravityModel, source: str | os.PathLike[str] | None = None) -> Terrain:
    """A file's, which must be of the model's body; or else the bundled one."""
    if source is None:
        return terrain_of_body(model.body)
    terrain = open_terrain(source)
    if terrain.body in BODIES and model.body in BODIES and terrain.body != model.body:
        raise FileError(
            os.fspath(source),
            f"it is the terrain of {terrain.body.title()}, and {model.name} is a model of "
            f"{model.body.title()}. Choose two of one body.",
        )
    # A small body's model has the radius of a sphere around it, which can be far above its mean.
    if terrain.radius and not (
        0.97 if 1e6 < model.radius < 1e7 else 0.35
    ) < terrain.radius / model.radius < 1.03 + 0.2 * (model.radius < 1e6):
        raise FileError(
            os.fspath(source),
            f"its mean radius, {terrain.radius / 1e3:,.1f} km, does not suit {model.name}'s "
            f"{model.radius / 1e3:,.1f} km. Open a shape of that body, in metres.",
        )
    return terrain
