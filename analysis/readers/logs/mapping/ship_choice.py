"""Finds the column that tells several ships apart, and which of them is this one."""

import re
from dataclasses import replace

import numpy as np
import polars as pl

from analysis.escaping import printable
from analysis.findings import Finding
from analysis.readers.logs.mapping.columns import Column
from analysis.readers.logs.mapping.draft import Draft, ShipsInLog

_NAMES_A_SHIP = re.compile(
    r"((vessel|vsl|ship|schiffs?|navire|buque)s?)?(imo|mmsi|callsign)(vessel)?(no|nr|num|number|code|id)?"
    r"|imo014[02].*"  # her number or name in the IMO Compendium
    r"|(vessel|vsl|ship|schiffs?|navire|buque)s?(name|code|id|no|nr|number)?|nameof(vessel|ship)|선명|船名"
)
_NAMES_SOMETHING = re.compile(r".*(name|code|id)")
_PREFIX = r"^(M[./ ]?[VTS]\.? |IMO)"
_MOST_SLIPS = (2, 0.1)  # rows under another name, and their share, that are no other ship's log
_MOST_NAMED = 6


def ship_keys(cells: pl.Series) -> pl.Series:
    """Without case, punctuation or a prefix such as M/V."""
    plain = cells.str.normalize("NFKC").str.strip_chars().str.to_uppercase().str.replace(_PREFIX, "")
    return plain.str.replace(r"\.0+$", "").str.replace_all(r"\W", "").replace("", None)


def rows_of(ships: ShipsInLog, cells: pl.Series) -> pl.Series:
    """Which are this ship's. A blank cell stands for the name above it."""
    cells = cells.fill_null(strategy="forward")
    spellings = cells.unique().drop_nulls()
    is_hers = ship_keys(spellings).is_in(ships.chosen).fill_null(bool(ships.chosen))
    return cells.is_in(spellings.filter(is_hers).implode()).fill_null(bool(ships.chosen))


def settle_ship(draft: Draft) -> None:
    found = [ships for column in draft.free if (ships := _ships_in(draft, column))]
    if not found:
        return
    # A number outlasts a change of name, so one number means one ship.
    found.sort(key=lambda ships: "imo" not in ships.column.words.lower())
    is_alone = len(found[0].names) == 1 and not draft.ship.log.ship
    if is_alone:
        chosen = replace(found[0], chosen=tuple(ship_keys(pl.Series(found[0].names))))
    else:
        chosen = next((ships for ships in found if ships.chosen), found[0])
    draft.ships = ships = chosen
    if ships.chosen:
        is_hers = rows_of(ships, draft.sample.cells(ships.column)).to_numpy()
        if not is_hers.all():
            draft.sample.keep_only(is_hers)
        if len(ships.names) > 1:
            draft.note("", f"Only the rows of {' and '.join(ships.chosen)} in {ships.column.name} are used.")
        return
    names = ", ".join(ships.names[:_MOST_NAMED]) + ", ..." * (len(ships.names) > _MOST_NAMED)
    if draft.ship.log.ship:
        message = f"{ships.column.name} names {names}, but not [log] ship, so no row is used. Correct it."
    else:
        message = (
            f"{ships.column.name} names {len(ships.names)} ships ({names}), so no row is used. In ship.toml "
            f'under [log], set ship = "{ships.names[0]}"; or give each a folder with wakeline init --fleet.'
        )
    draft.findings.append(Finding("several_ships", message, "fault"))


def _ships_in(draft: Draft, column: Column) -> ShipsInLog | None:
    header = re.sub(r"'s|[\W_]", "", column.name.lower().removeprefix("general."))
    is_named = bool(_NAMES_A_SHIP.fullmatch(header))
    if not is_named and not (_NAMES_SOMETHING.fullmatch(header) and draft.sample.first.step_h >= 1):
        return None
    cells = draft.sample.cells(column)
    rows = pl.DataFrame({"cell": cells, "key": ship_keys(cells), "day": draft.sample.cell_hours // 24})
    rows = rows.drop_nulls("key").drop_nans("day")
    ships = rows.group_by("key").agg(pl.first("cell"), pl.len()).sort("key")
    ships = ships.filter(pl.col("len") > min(_MOST_SLIPS[0], _MOST_SLIPS[1] * rows.height))
    if ships.is_empty() or not (is_named or _report_side_by_side(rows)):
        return None
    wanted = ship_keys(pl.Series(draft.ship.log.ship or [draft.ship.name], dtype=pl.String)).drop_nulls()
    chosen = tuple(wanted) if rows["key"].is_in(wanted.implode()).any() else ()
    return ShipsInLog(column, tuple(printable(cell).strip() for cell in ships["cell"]), chosen)


def _report_side_by_side(rows: pl.DataFrame) -> bool:
    """Ports and kinds of report take turns; ships each report day after day, on the same days."""
    days = rows.unique(["key", "day"]).sort("key", "day")
    if days.height < 10 or days["key"].n_unique() > days.height / 5:
        return False
    daily = np.mean(np.diff(days["day"].to_numpy()) == 1)
    return bool(daily > 0.7 and np.mean(days["day"].is_duplicated().to_numpy()) > 0.6)
