"""Brings a table's text to UTF-8, whatever it was saved in."""

import codecs
import locale
import re
from contextlib import suppress

from gravityviewer.base.errors import GravityViewerError

CODE_PAGES = {
    "utf-8": "UTF-8",
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1256": "Arabic",
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
}
_NOT_LATIN = ["cp1251", "cp1253", "cp1256", "gbk", "cp950", "cp932", "cp949"]
_STRAY = "gravityviewer.stray"


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY, _as_western)


def decode(data: bytes) -> str:
    """As UTF-8, with any byte that is not UTF-8 taken as Windows-1252."""
    return data.decode("utf-8", _STRAY)


def as_utf8(data: bytes, encoding: str = "") -> tuple[bytes, str]:
    """The text, and the encoding if that had to be guessed."""
    if encoding:
        try:
            return data.decode(encoding).encode(), ""
        except LookupError:
            raise GravityViewerError(
                f"the encoding {encoding!r} is not known. Use one such as {', '.join(CODE_PAGES)}."
            ) from None
        except UnicodeError:
            raise GravityViewerError(f"it is not in the encoding {encoding}. Choose another.") from None
    if data.isascii() or _decoded(data, "utf-8") is not None:
        return data, ""
    words = [match[0] for match, _ in zip(re.finditer(rb"[\x80-\xff][^,;|\s]{0,60}", data), range(500), strict=False)]
    if 2 * sum(_decoded(word, "utf-8") is not None for word in words) >= len(words):
        return decode(data).encode(), "UTF-8 with some Windows-1252"
    guess = _code_page(words)
    text = _decoded(data, guess)
    return (data.decode("cp1252", "replace").encode(), "cp1252") if text is None else (text.encode(), guess)


def _decoded(data: bytes, encoding: str) -> str | None:
    with suppress(UnicodeError, LookupError):
        return data.decode(encoding)
    return None


def _code_page(words: list[bytes]) -> str:
    angle = re.compile(rb"[\xb0\xba][ -~]*")
    sample = b" ".join(word for word in words if len(word) < 60 and not angle.fullmatch(word))
    own = codecs.lookup(locale.getencoding()).name
    if own.startswith(("cp", "gb")) and own != "cp1252" and _decoded(sample, own) is not None:
        return own  # on Windows, what the user's own programs write
    runs = re.findall(rb"[\x80-\xff]+", sample)
    kanji = re.search(rb"([\x81-\x9f][\x40-\xfc]){2}", sample)
    if not kanji and sum(len(run) for run in runs if len(run) > 2) <= 0.4 * sum(map(len, runs)):
        return "cp1252"  # accents among Latin letters
    # A few names are too little for statistics, but Cyrillic shows in its capitals and Korean in its range.
    names = re.findall(r"[^\W\d]+", sample.decode("cp1251", "replace"))
    if all(re.fullmatch("[А-ЯЁІЇЄ]?[а-яёіїє]*|[ -~]+", name) for name in names):
        return "cp1251"
    if re.fullmatch(rb"([\xb0-\xc8][\xa1-\xfe]|[ -~])+", sample) and sum(map(len, runs)) >= 10:
        return "cp949"
    if kanji and _decoded(sample, "cp932") is not None:
        return "cp932"
    if re.fullmatch(rb"([\xb0-\xd7][\xa1-\xfe]|[ -~])+", sample):
        return "gbk"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_NOT_LATIN).best()
    return best.encoding if best else "cp1252"
