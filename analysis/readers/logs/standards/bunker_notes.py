"""OVD bunker reports, which say what fuel each bunker delivery note (BDN) stands for."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

import numpy as np
import polars as pl
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.errors import InputError
from analysis.findings import Finding
from analysis.readers.logs.cells.numbers import read_numbers
from analysis.readers.logs.formats.table import RawTable
from analysis.readers.logs.headers.rules import meanings
from analysis.readers.logs.headers.vocabulary import folded
from analysis.readers.logs.mapping.grade_choice import grades_in_cells
from analysis.readers.logs.stack import PROPULSION
from analysis.readers.logs.values.cell_reader import plain_text

_NUMBER, _TYPE, _LCV = "bdnnumber", "fueltype", "lowerheatingvalue"
LCV_RANGE_MJ_KG = (15, 55)  # of any ship's fuel; by judgement


def is_bunker_report(table: RawTable) -> bool:
    """Whether a table is a bunker report. A noon report may have the same columns, but also a speed."""
    names = [header.name for header in table.headers]
    if not {_NUMBER, _TYPE} <= set(map(folded, names)):
        return False
    return not any(meaning.target in PROPULSION for name in names for meaning in meanings(name))


def notes_table(reports: Iterable[RawTable]) -> pl.DataFrame:
    """Each note's fuel type and calorific value. A number that is used for two fuels is left out."""
    found = [pl.DataFrame(schema={_NUMBER: pl.String, _TYPE: pl.String, _LCV: pl.Float64})]
    for report in reports:
        with suppress(InputError):  # its notes are then reported as unknown
            found += _notes_in(report)
    notes = pl.concat(found).drop_nulls([_NUMBER, _TYPE]).filter(pl.col(_TYPE).n_unique().over(_NUMBER) == 1)
    return notes.group_by(_NUMBER).agg(pl.first(_TYPE), pl.median(_LCV)).sort(_NUMBER)


class BunkerNotes:
    """`table` gives the ship's `notes_table`. It is called only once an abstract names a note."""

    def __init__(self, table: Callable[[], pl.DataFrame]) -> None:
        self.table = table
        self.is_used = False
        self._unknown: dict[str, None] = {}

    def fuels(self, numbers: pl.Series, used: NDArray[np.bool_]) -> tuple[pl.Series, Array]:
        """Each note's grade and calorific value. An unknown note is reported only if it is `used`."""
        if numbers.null_count() == len(numbers):
            return numbers, np.full(len(numbers), np.nan)
        self.is_used = True
        found = pl.DataFrame({_NUMBER: numbers}).join(self.table(), _NUMBER, "left", maintain_order="left")
        self._unknown |= dict.fromkeys(numbers.filter(found[_TYPE].is_null() & pl.Series(used)).drop_nulls())
        return found[_TYPE], found[_LCV].to_numpy()

    def findings(self, usual_mj_kg: float) -> list[Finding]:
        if not self._unknown:
            return []
        message = (
            f"Bunker delivery notes that no bunker report explains: {len(self._unknown)}, such as "
            f'"{next(iter(self._unknown))[:30]}". Their fuel is counted at {usual_mj_kg:g} MJ/kg. '
            "Put the OVD bunker report among the logs."
        )
        return [Finding("estimated", message, channel="fuel_lcv_mj_kg")]


def _notes_in(report: RawTable) -> Iterator[pl.DataFrame]:
    places = {folded(header.name): place for place, header in enumerate(report.headers)}
    wanted = {key: places[key] for key in (_NUMBER, _TYPE, _LCV) if key in places}
    for chunk in report.chunks(dict.fromkeys(wanted.values(), pl.String)):
        cells = {key: chunk[str(place)] for key, place in wanted.items()}
        lcv = read_numbers(cells.get(_LCV, cells[_TYPE].clear(chunk.height))).values
        lcv = lcv.set(~lcv.is_between(*LCV_RANGE_MJ_KG).fill_null(False), None)
        yield pl.DataFrame(
            {_NUMBER: plain_text(cells[_NUMBER]), _TYPE: grades_in_cells(cells[_TYPE]), _LCV: lcv}
        )
