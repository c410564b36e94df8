"""Detects from its headers whether a table follows a standard."""

from functools import lru_cache

from analysis.readers.logs.mapping.columns import Column
from analysis.readers.logs.standards.ovd import OVD
from analysis.readers.logs.standards.reports import Standard
from analysis.readers.logs.standards.svd import SVD

STANDARDS = (OVD, SVD)


@lru_cache(maxsize=64)
def standard_of(columns: tuple[Column, ...]) -> Standard | None:
    return next((standard for standard in STANDARDS if standard.recognises(columns)), None)
