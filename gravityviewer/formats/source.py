"""A file's content, unpacked and brought to one encoding. Every reader starts here."""

import codecs
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple, Self

from gravityviewer.base.errors import FileError, MissingFileError
from gravityviewer.base.files import Stamp, stamp
from gravityviewer.base.limits import MAX_FILE_BYTES
from gravityviewer.base.progress import checkpoint

CUT_OFF = "The file looks cut off: download or copy it again."
NPZ_HEADER = "gravityviewer"

_CHUNK = 2**19  # parsing one holds the GIL for a few milliseconds
_HEAD = 2**18
_SIDE_FILES = re.compile(r"(^|/)(__MACOSX/|\.|readme|licen[cs]e)|\.(lbl|xml|pdf|md|html|egm\.cof)$|/$", re.I)


class Line(NamedTuple):
    number: int
    start: int  # byte offsets
    end: int
    text: str


def one_line(text: str) -> str:
    return " ".join(text.split())


def decode(data: bytes) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


@dataclass(frozen=True, eq=False)
class Source:
    path: Path
    data: bytes  # if text: ASCII-compatible, with lines ended by LF or CRLF
    member: str = ""  # its name inside a zip archive
    companions: dict[Path, Stamp] = field(default_factory=dict)  # the other files that were read with it

    @classmethod
    def of_text(cls, path: Path, data: bytes) -> Self:
        return cls(path, _plain_text(data))

    @property
    def name(self) -> str:
        """The file's name without its usual endings."""
        name = PurePosixPath(self.member).name or self.path.name
        return re.sub(r"(\.(gz|zip|gfc|txt|tab|sha?|cof|grv|egm|npz|csv|a01))+$", "", name, flags=re.I) or name

    @cached_property
    def head(self) -> list[Line]:
        """The lines in which a header may lie."""
        lines: list[Line] = []
        start = 0
        for number, raw in enumerate(self.data[:_HEAD].split(b"\n")[:3000], 1):
            lines.append(Line(number, start, start + len(raw) + 1, decode(raw).rstrip()))
            start += len(raw) + 1
        return lines

    def find(self, pattern: str) -> Line | None:
        """The first line of the head that starts with the pattern, in any letter case."""
        match = re.compile(rf"\s*(?:{pattern})", re.I).match
        return next((line for line in self.head if match(line.text)), None)

    def before(self, line: Line) -> Line | None:
        return self.head[line.number - 2] if line.number > 1 else None

    def chunks(self, after: Line | None) -> Iterator[tuple[int, bytes]]:
        """Runs of whole lines, each with the number of its first line."""
        number, start = (after.number + 1, after.end) if after else (1, 0)
        while start < len(self.data):
            checkpoint(start / len(self.data), f"Reading {self.path.name}")
            end = self.data.find(b"\n", start + _CHUNK) + 1 or len(self.data)
            chunk = self.data[start:end]
            yield number, chunk
            number, start = number + chunk.count(b"\n"), end

    def error(self, message: str, line: int | None = None) -> FileError:
        return FileError(self.path, message, line)

    def companion(self, name: str) -> "Source":
        """A file that belongs with this one: beside it, or in the same archive."""
        if self.member:
            with _reading(self.path), zipfile.ZipFile(self.path) as archive:
                for member in archive.namelist():
                    if PurePosixPath(member).name.lower() == name.lower():
                        return Source(self.path, _unzip(self.path, archive, member), member)
        else:
            for other in self.path.parent.iterdir():
                if other.name.lower() in (name.lower(), f"{name.lower()}.gz"):
                    self.companions[other] = stamp(other)
                    return open_source(other)
        raise self.error(f"it needs the file {name}, which is missing. Put the two in one folder.")


def open_source(path: Path) -> Source:
    with _reading(path):
        if path.exists() and not path.is_file():
            raise FileError(path, "this is a folder or a device, not a file. Choose a file.")
        _check_size(path, path.stat().st_size)
        with path.open("rb") as stream:
            magic = stream.read(4)
        member = ""
        if magic.startswith(b"PK\x03"):
            with zipfile.ZipFile(path) as archive:
                _check_size(path, sum(entry.file_size for entry in archive.infolist()))
                if f"{NPZ_HEADER}.npy" in archive.namelist():
                    return Source(path, path.read_bytes())
                member = _main_member(path, archive.namelist())
                data = _unzip(path, archive, member)
        else:
            data = path.read_bytes()
        if data.startswith(b"\x1f\x8b"):
            data = _gunzip(path, data)
    data = _plain_text(data)
    if not data or data.isspace():
        raise FileError(path, "the file is empty. Download or save it again.")
    return Source(path, data, member)


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise MissingFileError(path, "there is no such file. Check its name and its folder.") from None
    except FileError:
        raise
    except (zipfile.BadZipFile, gzip.BadGzipFile, EOFError, zlib.error, ValueError) as error:
        raise FileError(path, f"the archive is damaged ({error}). {CUT_OFF}") from None
    except (RuntimeError, NotImplementedError) as error:
        raise FileError(path, f"the archive cannot be unpacked ({error}). Unpack it yourself.") from None
    except OSError as error:
        raise FileError(path, f"cannot be read ({error.strerror}). Check that you may open it.") from None


def _check_size(path: Path, size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise FileError(path, "it holds more than 2 GiB when unpacked, which is the limit. Use a smaller file.")


def _main_member(path: Path, names: list[str]) -> str:
    if any(name.startswith(("xl/", "META-INF/")) for name in names):
        raise FileError(path, "this is a spreadsheet or a document. Save it as CSV, and open that.")
    main = [name for name in names if not _SIDE_FILES.search(name)]
    if len(main) != 1:
        listed = ", ".join((main or names)[:5])
        raise FileError(path, f"the archive holds {len(main)} data files ({listed}). Unpack it, and open one.")
    return main[0]


def _unzip(path: Path, archive: zipfile.ZipFile, member: str) -> bytes:
    _check_size(path, archive.getinfo(member).file_size)
    with archive.open(member) as stream:
        return b"".join(_pieces(path, stream))


def _gunzip(path: Path, packed: bytes) -> bytes:
    # The trailer gives the size only modulo 4 GiB, only of the last member, and not at all in a cut-off
    # file. So anything that could pass the limit, at deflate's best ratio, is measured before it is kept.
    if len(packed) * 1032 > MAX_FILE_BYTES:
        stated = int.from_bytes(packed[-4:], "little")
        if 500 * len(packed) < stated < 1032 * len(packed) and _expands_hugely(packed):
            _check_size(path, stated)
        if not len(packed) < stated < min(20 * len(packed), MAX_FILE_BYTES):
            for _ in _pieces(path, gzip.GzipFile(fileobj=io.BytesIO(packed))):
                pass
    return b"".join(_pieces(path, gzip.GzipFile(fileobj=io.BytesIO(packed))))


def _expands_hugely(packed: bytes) -> bool:
    """Tells a true trailer from the chance last bytes of a cut-off file, by the ratio at the start."""
    return len(zlib.decompressobj(31).decompress(packed[:8192])) > 200 * 8192


def _pieces(path: Path, stream: IO[bytes] | gzip.GzipFile) -> Iterator[bytes]:
    total = 0
    while piece := stream.read(2**22):
        total += len(piece)
        _check_size(path, total)
        checkpoint(None, f"Unpacking {path.name}")
        yield piece


def _plain_text(data: bytes) -> bytes:
    """Text without its byte-order mark, wide encoding, bare CRs or closing Ctrl-Z. Binary data is kept."""
    start = data[:64]
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        data = data.decode("utf-32", errors="replace").encode()
    elif start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", errors="replace").encode()
    elif len(start) > 8 and (all(start[::2]) != all(start[1::2])) and start.count(0) >= len(start) // 2 - 2:
        data = data.decode("utf-16-le" if start[0] else "utf-16-be", errors="replace").encode()
    elif 0 in start:
        return data
    data = data.removeprefix(codecs.BOM_UTF8)
    if data.count(b"\r", 0, _HEAD) > 2 * data.count(b"\n", 0, _HEAD) + 1:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data.rstrip(b"\x1a\r\n") + b"\n" if b"\x1a" in data[-4:] else data
