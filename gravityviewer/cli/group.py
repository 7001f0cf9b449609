"""Gathers the commands, and turns a failure into one message."""

import io
import os
import sys
from importlib import import_module
from typing import Any, cast

import click

from gravityviewer.base.errors import GravityViewerError
from gravityviewer.base.paths import user_folder
from gravityviewer.base.signals import on_termination
from gravityviewer.base.version import __version__
from gravityviewer.library.catalogue import catalogue

# Each command's module, which is imported only when the command is run or listed.
_MODULES = {
    **dict.fromkeys(("models", "info", "convert"), "models"),
    **dict.fromkeys(("points", "grid", "spectrum"), "fields"),
    **{name: name for name in ("figure", "handout", "tracks", "los", "water")},
    "shortcut": "desktop",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted([*self.commands, *_MODULES])

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return super().get_command(ctx, cmd_name)
        return cast(click.Command, getattr(import_module(f"{__package__}.{_MODULES[cmd_name]}"), cmd_name))

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if not args or not (args[0] in self.list_commands(ctx) or args[0] in ("--help", "-h", "--version")):
            args = ["window", *args]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):  # a legacy console cannot print every symbol
                stream.reconfigure(errors="replace")
        try:
            with on_termination(lambda number: sys.exit(128 + number)):  # which unwinds, and removes scratch files
                return super().invoke(ctx)
        except GravityViewerError as error:
            raise click.ClickException(str(error)) from None
        except MemoryError:
            raise click.ClickException(
                "There is not enough memory. Ask for a lower degree, fewer nodes or a lower dpi."
            ) from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="gravityviewer")
def main() -> None:
    """Explore the gravity fields of Earth, the Moon and the planets.

    With no command, "gravityviewer [MODEL or VIEW.json]" opens the window.
    MODEL is an id from "gravityviewer models", or the path of a model file.
    """


@main.command(hidden=True)
@click.argument("target", required=False, metavar="[MODEL or VIEW.json]")
def window(target: str | None) -> None:
    """Open the window."""
    if target and target.lower() not in catalogue() and not os.path.exists(target):
        raise GravityViewerError(f"{target}: no such command, model or file. See gravityviewer --help.")
    from gravityviewer.gui.launch import run

    sys.exit(run(target))


def windowed() -> None:
    """With no console, what would be printed goes to window.log in the user's cache folder."""
    if sys.stderr is None or sys.stdout is None:
        try:
            user_folder("cache").mkdir(parents=True, exist_ok=True)
            sys.stdout = sys.stderr = (user_folder("cache") / "window.log").open("w", buffering=1, encoding="utf-8")
        except OSError:
            sys.stdout = sys.stderr = io.StringIO()
    main()
