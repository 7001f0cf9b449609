"""The command that puts the program in the desktop's menu."""

import os
import plistlib
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import click
import platformdirs

from gravityviewer.base.errors import GravityViewerError
from gravityviewer.base.files import write_text
from gravityviewer.base.paths import RESOURCES, user_folder

_ABOUT = "Explore the gravity fields of Earth, the Moon and the planets"
_LINK = (
    "$link = (New-Object -ComObject WScript.Shell).CreateShortcut($env:LINK); $link.TargetPath = $env:TARGET; "
    "$link.Arguments = $env:ARGUMENTS; $link.IconLocation = $env:ICON; $link.Save()"
)


@click.command()
@click.option("--remove", is_flag=True, help="Take it out again.")
def shortcut(remove: bool) -> None:
    """Put the program in the desktop's menu, with its icon."""
    path, write = {
        "win32": (
            Path(os.environ.get("APPDATA", "")) / "Microsoft/Windows/Start Menu/Programs/gravityviewer.lnk",
            _link,
        ),
        "darwin": (Path.home() / "Applications/gravityviewer.app", _application),
    }.get(sys.platform, (platformdirs.user_data_path() / "applications/gravityviewer.desktop", _entry))
    try:
        if (path / "Contents/Frameworks").exists():
            raise GravityViewerError(f"{path} is a whole copy of the program, and is in the menu already.")
        if remove and not os.path.lexists(path):
            click.echo(f"There is no {path} to remove.")
            return
        if remove:
            shutil.rmtree(path) if path.is_dir() else path.unlink()
        else:
            path.parent.mkdir(parents=True, exist_ok=True)
            write(path, [sys.executable, *([] if getattr(sys, "frozen", False) else ["-P", "-m", "gravityviewer"])])
    except (OSError, subprocess.CalledProcessError) as error:
        raise GravityViewerError(f"{path} cannot be changed ({error}). Check that its folder is yours.") from None
    click.echo(f"{'Removed' if remove else 'Made'} {path}.")


def _entry(path: Path, command: list[str]) -> None:
    """The specification escapes twice: once for the command line, and once for the file."""
    quoted = (
        '"' + re.sub(r'(["`$\\])', r"\\\1", word).replace("\\", "\\\\").replace("%", "%%") + '"' for word in command
    )
    keys = {"Type": "Application", "Name": "gravityviewer", "Comment": _ABOUT, "Exec": f"{' '.join(quoted)} %f"}
    keys |= {"Icon": str(RESOURCES / "icon.svg"), "Terminal": "false", "Categories": "Education;Science;Geoscience;"}
    write_text(path, "[Desktop Entry]\n" + "".join(f"{key}={value}\n" for key, value in keys.items()))


def _save_icon(path: Path) -> None:
    from PIL import Image

    path.parent.mkdir(parents=True, exist_ok=True)
    with Image.open(RESOURCES / "icon.png") as picture:
        picture.save(path)


def _application(path: Path, command: list[str]) -> None:
    _save_icon(path / "Contents/Resources/icon.icns")
    (start := path / "Contents/MacOS/gravityviewer").parent.mkdir(exist_ok=True)
    write_text(start, f"#!/bin/sh\nexec {shlex.join(command)}\n")
    start.chmod(0o755)
    about = {"CFBundleName": "gravityviewer", "CFBundleExecutable": "gravityviewer", "CFBundleIconFile": "icon.icns"}
    write_text(path / "Contents/Info.plist", plistlib.dumps(about | {"CFBundlePackageType": "APPL"}).decode())


def _link(path: Path, command: list[str]) -> None:
    _save_icon(icon := user_folder("data") / "icon.ico")
    quiet = Path(command[0]).with_name("pythonw.exe")
    values = {"LINK": str(path), "TARGET": str(quiet) if quiet.exists() else command[0], "ICON": str(icon)}
    values["ARGUMENTS"] = " ".join(command[1:])
    subprocess.run(["powershell", "-NoProfile", "-Command", _LINK], env=os.environ | values, check=True)
