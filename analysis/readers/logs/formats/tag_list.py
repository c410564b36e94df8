"""Exports with one row for each time, tag and value, turned into one column for each tag."""

import polars as pl

from analysis.readers.logs.formats import limits
from analysis.readers.logs.formats.table import FrameTable, Header, RawTable
from analysis.readers.logs.headers.rules import meanings
from analysis.readers.logs.headers.vocabulary import folded

_MOST_COLUMNS = 8  # a wider table is not a list of tags; by judgement
_TAG_NAMES = ("tagname", "tag", "signalname", "signal", "parameter", "variable", "channel", "sensor", "name")


def pivoted(table: RawTable) -> RawTable:
    """A list of tags as a table with one column a tag. Any other table is returned as it is."""
    if len(table.headers) > _MOST_COLUMNS:
        return table
    places = {folded(header.name): place for place, header in enumerate(table.headers)}
    tag = next((places[name] for name in _TAG_NAMES if name in places), None)
    if tag is None or "value" not in places:
        return table
    value, unit = places["value"], places.get("unit", places.get("units"))
    times = [
        place
        for place, header in enumerate(table.headers)
        if any(meaning.target in ("time", "zone") for meaning in meanings(header.name))
    ]
    if not times:
        return table
    name = pl.col(str(tag)).str.strip_chars()
    if unit is not None:
        name = pl.coalesce(name + " (" + pl.col(str(unit)) + ")", name)
    keys = list(map(str, times))
    wanted = dict.fromkeys([*times, tag, value, *([] if unit is None else [unit])], pl.String)
    pieces = []
    for chunk in table.chunks(wanted):
        rows = chunk.select(*keys, tag=" " + name, value=str(value)).drop_nulls("tag")
        limits.check_columns(rows["tag"].n_unique(), table.name)
        pieces.append(rows.pivot("tag", index=keys, values="value", aggregate_function="first"))
    if not pieces:
        return table
    wide = pl.concat(pieces, how="diagonal")
    tags = sorted(wide.columns[len(keys) :])
    headers = (*(table.headers[place] for place in times), *(Header(tag[1:], tag[1:]) for tag in tags))
    result = FrameTable(
        table.name, headers, pl.DataFrame([wide[name] for name in keys + tags]).lazy(), wide.height
    )
    result.findings, result.separator = table.findings, table.separator
    return result
