"""Lessons: TOML files of steps, each a view and a few sentences. docs/teachers.md gives the format."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gravityviewer.base.errors import FileError, GravityViewerError
from gravityviewer.base.paths import RESOURCES, user_folder
from gravityviewer.formats.encodings import decode
from gravityviewer.formats.source import open_source
from gravityviewer.scene.compose import Scene
from gravityviewer.scene.core.describe import number, resolution_km
from gravityviewer.scene.core.view import View
from gravityviewer.scene.explore.spectrum import DIFFERENCE_NAMES
from gravityviewer.scene.links import DoubtfulFilesError, Finder
from gravityviewer.scene.saved import make_view, read_view


@dataclass(frozen=True)
class Step:
    text: str
    view: View


@dataclass(frozen=True)
class Lesson:
    title: str
    steps: tuple[Step, ...]


def lesson_files() -> list[Path]:
    """Ours, then those in the user's own folder."""

    def order(path: Path) -> str:
        return re.sub(r"\d+", lambda digits: digits[0].zfill(6), path.name)

    return [
        path for x in (RESOURCES, user_folder("data")) for path in sorted((x / "lessons").glob("*.toml"), key=order)
    ]


def lesson_title(path: Path) -> str:
    try:
        return str(tomllib.loads(path.read_text(encoding="utf-8-sig"))["title"])
    except (OSError, ValueError, KeyError):
        return path.stem  # opening it will say what is wrong


def load_lesson(path: Path, trusting: bool = False) -> Lesson:
    try:
        lesson = tomllib.loads(decode(open_source(path).data[:]))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise FileError(path, f"this lesson is not valid TOML: {error}. Correct it.") from None
    steps = lesson.get("step")
    if not isinstance(steps, list) or not steps or not all(isinstance(step, dict) for step in steps):
        raise FileError(path, "a lesson needs at least one [[step]]. Add one, with its text and its view.")
    made, finder = [], Finder(path, trusting)
    for count, step in enumerate(steps, 1):
        try:
            made.append(_step(step, lesson.get("view", {}), path.parent, finder))
        except DoubtfulFilesError:
            raise
        except GravityViewerError as error:
            raise FileError(path, f"in step {count}, {str(error).rstrip('.')}. Correct the lesson.") from None
    finder.raise_doubts()
    return Lesson(str(lesson.get("title", path.stem)), tuple(made))


def _step(step: dict[str, Any], shared: object, folder: Path, finder: Finder) -> Step:
    if unknown := set(step) - {"text", "tab", "view"}:
        raise GravityViewerError(f"{min(unknown)} is not known; a step has text, tab and view")
    if not isinstance(step.get("text"), str):
        raise GravityViewerError("the text is missing")
    text, tab, settings = " ".join(step["text"].split()), step.get("tab", "explore"), step.get("view", {})
    if isinstance(settings, str):
        saved = finder.find(settings, folder)
        finder.raise_doubts()
        return Step(text, read_view(saved, finder))
    return Step(
        text, finder.locate(make_view(tab, settings, make_view(tab, shared) if tab == "explore" else None), folder)
    )


def filled(text: str, scene: Scene | None) -> str:
    """Replaces each {Name} by that fact of the scene, as the side panel shows it; by dots, without a scene."""
    facts = {name: value for name, value in scene.facts if value} if scene else {}
    facts |= {error: facts[name] for error, name in DIFFERENCE_NAMES.items() if name in facts}
    if scene and scene.content.band:
        facts["Resolution"] = f"{number(resolution_km(scene.maps[0].layer.radius, scene.content.band[1]), 2)} km"

    def fact(match: re.Match[str]) -> str:
        """Three digits are enough for a sentence."""
        value = facts.get(match[1], match[0])
        return re.sub(r"\d+\.\d+", lambda digits: min(digits[0], number(float(digits[0]), 3), key=len), value)

    return re.sub(r"\{([^{}]+)\}", fact if scene else "…", text)
