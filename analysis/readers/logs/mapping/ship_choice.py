"""Finds the column that tells several ships apart, and which of them is this one."""

import re
from dataclasses import replace

import numpy as np
import polars as pl

from analysis.escaping import printable
from analysis.findings import Finding
from analysis.readers.logs.mapping.columns import Column
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping, ShipsInLog

_NAMES_A_SHIP = re.compile(
    r"((vessel|vsl|ship|schiffs?|navire|buque)s?)?(imo|mmsi|callsign)(vessel)?(no|nr|num|number|code|id)?"
    r"|imo014[02].*"  # her number or name in the IMO Compendium
    r"|(vessel|vsl|ship|schiffs?|navire|buque)s?(name|code|id|no|nr|number)?|nameof(vessel|ship)|선명|船名"
)
_NAMES_SOMETHING = re.compile(r".*(name|code|id)")
_PREFIX = r"^(M[./ ]?[VTS]\.? |IMO)"
# The limits below are set by judgement.
_MOST_STRAY_ROWS, _MOST_STRAY_SHARE = 2, 0.1  # so few rows under another name are errors, not a ship
# For ships that report on the same days:
_LEAST_DAYS, _LEAST_DAYS_A_SHIP = 10, 5
_LEAST_DAILY_SHARE, _LEAST_SHARED_DAYS_SHARE = 0.7, 0.6
_MOST_NAMED = 6


def ship_keys(cells: pl.Series) -> pl.Series:
    """Ships' names for comparing: upper case, with no punctuation and no prefix such as M/V."""
    plain = cells.str.normalize("NFKC").str.strip_chars().str.to_uppercase().str.replace(_PREFIX, "")
    return plain.str.replace(r"\.0+$", "").str.replace_all(r"\W", "").replace("", None)


def rows_of_ship(ships: ShipsInLog, cells: pl.Series) -> pl.Series:
    """Which rows belong to this ship. A blank cell stands for the name above it."""
    cells = cells.fill_null(strategy="forward")
    spellings = cells.unique().drop_nulls()
    is_hers = ship_keys(spellings).is_in(ships.chosen).fill_null(bool(ships.chosen))
    return cells.is_in(spellings.filter(is_hers).implode()).fill_null(bool(ships.chosen))


def resolve_ship(mapping: LayoutMapping) -> None:
    found = [ships for column in mapping.free if (ships := _ships_in(mapping, column))]
    if not found:
        return
    # Try the IMO number first: it stays the same when a ship is renamed.
    found.sort(key=lambda ships: "imo" not in ships.column.words.lower())
    is_alone = len(found[0].names) == 1 and not mapping.ship.log.ship
    if is_alone:
        chosen = replace(found[0], chosen=tuple(ship_keys(pl.Series(found[0].names))))
    else:
        chosen = next((ships for ships in found if ships.chosen), found[0])
    mapping.ships = ships = chosen
    if ships.chosen:
        is_hers = rows_of_ship(ships, mapping.sample.cells(ships.column)).to_numpy()
        if not is_hers.all():
            mapping.sample.keep_only(is_hers)
        if len(ships.names) > 1:
            mapping.note(
                "", f"Only the rows of {' and '.join(ships.chosen)} in {ships.column.name} are used."
            )
        return
    names = ", ".join(ships.names[:_MOST_NAMED])
    if len(ships.names) > _MOST_NAMED:
        names += ", ..."
    if mapping.ship.log.ship:
        message = f"{ships.column.name} names {names}, but not [log] ship, so no row is used. Correct it."
    else:
        message = (
            f"{ships.column.name} names {len(ships.names)} ships ({names}), so no row is used. In ship.toml "
            f'under [log], set ship = "{ships.names[0]}"; or give each a folder with wakeline init --fleet.'
        )
    mapping.findings.append(Finding("several_ships", message, "fault"))


def _ships_in(mapping: LayoutMapping, column: Column) -> ShipsInLog | None:
    header = re.sub(r"'s|[\W_]", "", column.name.lower().removeprefix("general."))
    is_named = bool(_NAMES_A_SHIP.fullmatch(header))
    if not is_named and not (_NAMES_SOMETHING.fullmatch(header) and mapping.sample.first.step_h >= 1):
        return None
    cells = mapping.sample.cells(column)
    rows = pl.DataFrame({"cell": cells, "key": ship_keys(cells), "day": mapping.sample.cell_hours // 24})
    rows = rows.drop_nulls("key").drop_nans("day")
    ships = rows.group_by("key").agg(pl.first("cell"), pl.len()).sort("key")
    ships = ships.filter(pl.col("len") > min(_MOST_STRAY_ROWS, _MOST_STRAY_SHARE * rows.height))
    if ships.is_empty() or not (is_named or _report_side_by_side(rows)):
        return None
    wanted = ship_keys(pl.Series(mapping.ship.log.ship or [mapping.ship.name], dtype=pl.String)).drop_nulls()
    chosen = tuple(wanted) if rows["key"].is_in(wanted.implode()).any() else ()
    return ShipsInLog(column, tuple(printable(cell).strip() for cell in ships["cell"]), chosen)


def _report_side_by_side(rows: pl.DataFrame) -> bool:
    """Whether the names report day after day on the same days, as ships do. Ports would take turns."""
    days = rows.unique(["key", "day"]).sort("key", "day")
    if days.height < _LEAST_DAYS or days["key"].n_unique() > days.height / _LEAST_DAYS_A_SHIP:
        return False
    daily = np.mean(np.diff(days["day"].to_numpy()) == 1)
    shared = np.mean(days["day"].is_duplicated().to_numpy())
    return bool(daily > _LEAST_DAILY_SHARE and shared > _LEAST_SHARED_DAYS_SHARE)
