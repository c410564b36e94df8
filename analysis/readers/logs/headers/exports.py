"""Detects from the headers whether a table is an AIS export, or has a research vessel's standard names."""

import re
from functools import lru_cache
from pathlib import PurePath

from analysis.readers.logs.headers.rules import meanings
from analysis.readers.logs.headers.vocabulary import folded, terms

_AIS_FIELDS = re.compile(r"mmsi.*|basedatetime|typeofmobile|nav(igation(al)?)?stat(us)?")
_NOT_IN_AIS = frozenset({"stw_kn", "rpm", "shaft_power_kw", "brake_power_kw", "fuel_kg_h", "period_h"})
_PLATFORM_NAME = re.compile(r"(?i)pl_(hd|crs|spd|sow|wdir|wspd)|platform_?(speed|course|heading|wind)")


@lru_cache(maxsize=64)
def is_ais_export(headers: tuple[str, ...], file_name: str) -> bool:
    """A noon report may have an MMSI too, so a table with data that AIS does not send is ruled out."""
    if any(meaning.target in _NOT_IN_AIS for header in headers for meaning in meanings(header)):
        return False
    names = (*headers, PurePath(file_name).name)
    return any(_AIS_FIELDS.fullmatch(folded(header)) for header in headers) or any(
        term.text == "ais" for name in names for term in terms(name)
    )


def is_platform_name(header: str) -> bool:
    """Whether it is a name of SAMOS or CF for the ship's own motion or the wind on board."""
    return _PLATFORM_NAME.match(header) is not None
