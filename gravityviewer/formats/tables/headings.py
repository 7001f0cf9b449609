"""Takes a column's heading apart: what it names, its unit, and the words that change nothing."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

_SPELLINGS = {
    "degrees?|degs|dd|decimal_degrees?|grad": "deg",
    "radians?": "rad",
    "gons?|gradians?": "gon",
    "met(er|re)s?": "m",
    "kilomet(er|re)s?": "km",
    "centimet(er|re)s?": "cm",
    "millimet(er|re)s?": "mm",
    "feet|foot": "ft",
    "us_?(survey_)?(ft|feet|foot)|ft_?us": "usft",
    "fathoms?": "fathom",
    "milligals?|mgals": "mgal",
    "microgals?": "ugal",
    "m_(per_)?s(ec)?_?2|m_s_s|ms_2": "m_s2",
    "mm_(per_)?s(ec)?_?2|mm_s_s|mms_?2": "mm_s2",
    "sec(ond)?s?": "s",
    "minutes?": "min",
    "hours?|hr": "h",
    "days?": "d",
    "d+_mmss+": "dd_mmss",
    "d+mm(_m+)?": "ddmm_mm",
    "d+mmss(_s+)?": "ddmmss",
}
# Datums, and words that only join others.
_NOISE = re.compile(
    r"(wgs|nad|etrs|etrf|itrf|grs|gda|igs|sirgas|jgd|nzgd|epsg)\d*|\d+|dec|decimal|geodetic|geographic(al)?|gps|gnss"
    r"|in|of|the|at|unit|coord(inate)?s?|positive|dms|ddm|dm|d"
)
_SIDES = {"latitude": ({"n", "north"}, {"s", "south"}), "longitude": ({"e", "east"}, {"w", "west"})}
# Words that make a heading name something else than the role that it mentions.
_OTHER = re.compile(
    r"sig(ma)?|std(ev)?|sd|rms|err(or)?|unc(ertainty)?|var(iance)?|accuracy|min|max|sec|minutes?|seconds?|sub|sep|rate"
    r"|flag|quality|qc|diff|delta|res(idual)?|geoid|anomaly|antenna|instrument|tide|wave|dir|ref|hem(isphere)?|ns|ew"
)


class Match(NamedTuple):
    rank: int  # 0 for the role's own name, 1 for another that is known, 2 with further words, 3 for a weak one
    unit: str  # empty if the heading gives none


@lru_cache(4096)
def normal_form(heading: str) -> str:
    """``Altitude [km]``, ``altitudeKm`` and ``ALTITUDE_KM`` all become ``altitude_km``."""
    heading = re.sub(
        r"(?<=[a-z]{3})(?=[A-Z])|(?<=GPS)(?=[A-Z][a-z])|(?<=\b[Ll][ao][tn])(?=\d)", "_", heading[:200]
    ).lower()
    for old, new in (("°", " deg "), ("º", " deg "), ("^", ""), ("µ", "u"), ("μ", "u")):
        heading = heading.replace(old, new)
    heading = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", heading))
    return "_".join(re.findall(r"[^\W_]+", re.sub(r"(?<![a-z])deg([nsew])\b", r"deg \1", heading)))


@dataclass(frozen=True, eq=False)
class Role:
    """Values come out in SI units, and angles in degrees. Without units, the column holds labels."""

    name: str
    unit: str  # taken where the header gives none
    units: dict[str, float]
    aliases: tuple[str, ...] = ()
    limits: tuple[float, float] = (-math.inf, math.inf)  # outside which a value is a fault
    usual: tuple[float, float] = (-math.inf, math.inf)  # outside which a run of nines is a fill value
    qualifiers: tuple[str, ...] = ()  # words that may stand beside its name
    weak: tuple[str, ...] = ()  # names that count only where there is no other

    @property
    def column(self) -> str:
        return f"{self.name}_{self.unit}" if self.unit else self.name

    @property
    def label(self) -> str:
        return self.name.replace("_", " ")

    @property
    def axis(self) -> str:
        """``latitude`` or ``longitude`` if it is one, and otherwise empty."""
        return next((axis for axis in _SIDES if self.name.endswith(axis)), "")

    def unit_named(self, text: str) -> str | None:
        text = normal_form(text).removeprefix("in_")
        if text not in self.units:
            text = next((unit for pattern, unit in _SPELLINGS.items() if re.fullmatch(pattern, text)), text)
        return text if text in self.units and text else None

    def unit_in(self, heading: str) -> str | None:
        """The unit that any heading gives, if it is one of this role's."""
        return _split(self, heading)[1] or None

    def match(self, heading: str) -> Match | None:
        return _match(self, heading)


@lru_cache(8192)
def _split(role: Role, heading: str) -> tuple[tuple[str, ...], str]:
    """A heading's other words, and its unit. West or south is part of an angle's unit."""
    words, unit = normal_form(heading).split("_"), ""
    spans = [(start, start + size) for size in (3, 2, 1) for start in range(min(len(words), 12) - size, 0, -1)]
    for start, stop in spans:
        if unit := role.unit_named("_".join(words[start:stop])) or "":
            words = words[:start] + words[stop:]
            break
    if role.axis:
        forward, backward = _SIDES[role.axis]
        if backward & set(words) and not forward & set(words) and unit in ("", "deg"):
            unit = "deg_west" if role.axis == "longitude" else "deg_south"
        words = [word for word in words if word not in forward | backward | {"deg", "dd"}]
    return tuple(words), unit


@lru_cache(8192)
def _match(role: Role, heading: str) -> Match | None:
    words, unit = _split(role, heading)
    names = (role.name, *role.aliases)
    for kept in (words, [x for x in words if not _NOISE.fullmatch(x)]):
        if (core := "_".join(kept)) in names:
            return Match(int(core != role.name), unit)
    text = re.sub(r"(above|over)_(the_)?geoid", "msl", "_".join(kept))
    kept = [word for word in text.split("_") if word not in role.qualifiers]
    if "_".join(kept) in names:
        return Match(1, unit)
    if "_".join(kept) in role.weak:
        return Match(3, unit)
    named = next((name for name in names if len(name) > 2 and f"_{name}_" in f"_{text}_"), None)
    if named and not any(_OTHER.fullmatch(word) for word in kept if word not in named.split("_")):
        return Match(2, unit)
    return None
