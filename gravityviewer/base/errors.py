"""The errors that are shown to users as they stand."""

from pathlib import Path
from typing import Any


class GravityViewerError(ValueError):
    """Something the user can put right. The message gives the cause and the remedy."""


class FileError(GravityViewerError):
    """A fault in one file, at one line where that is known."""

    def __init__(self, path: Path | str, message: str, line: int | None = None) -> None:
        super().__init__(f"{path}, line {line}: {message}" if line else f"{path}: {message}")
        self.path, self.cause, self.line = Path(path), message, line


class MissingFileError(FileError):
    """A file that is not where it was said to be."""


class MissingFolderError(MissingFileError):
    """The same, where it may have been a folder."""


class Cancelled(BaseException):
    """Unwinds work that is no longer wanted. It is no Exception, so that no error handler swallows it."""


class QuestionError(FileError):
    """The file has several readings. Each answer, under its label, is the overrides that choose one."""

    def __init__(
        self, path: Path, cause: str, remedy: str, answers: dict[str, dict[str, Any]], line: int | None = None
    ) -> None:
        super().__init__(path, f"{cause}. {remedy}", line)
        self.cause, self.answers = cause, answers
