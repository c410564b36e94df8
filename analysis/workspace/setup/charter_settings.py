"""Changes to [charter]: for one command, or saved in ship.toml."""

from collections.abc import Mapping, MutableMapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

from analysis.dates import parse_time
from analysis.errors import InputError, check_choice
from analysis.ship.charter_terms import Charter, ExcludedPeriod, Loading, Warranty
from analysis.ship.ship_file import edit_ship
from analysis.ship.validation import validate
from analysis.workspace.setup.merge import merge_into

_TERM_KEYS = [key for key in Charter.model_fields if key not in ("laden", "ballast", "excluded")]


def with_flags(
    terms: Charter,
    speed_kn: float | None,
    fuel_t_day: float | None,
    changes: Sequence[str],
    exclusions: Sequence[str],
) -> Charter:
    """`changes` are NAME=VALUE, and `exclusions` START/END. A warranty given here holds for any loading."""
    warranty = {"speed_kn": speed_kn, "fuel_t_day": fuel_t_day}
    given = {key: value for key, value in warranty.items() if value is not None} | _typed_terms(changes)
    document = terms.model_dump() | given
    for loading in ("laden", "ballast"):
        document[loading] |= dict.fromkeys(given.keys() & Warranty.model_fields.keys())
    document["excluded"] = [*document["excluded"], *map(_typed_period, exclusions)]
    return validate(Charter, document)


def _typed_terms(changes: Sequence[str]) -> dict[str, Any]:
    typed = {}
    for text in changes:
        key, _, value = (part.strip() for part in text.partition("="))
        if not value:
            raise InputError(f"{text} has no value", "Write it as max_beaufort=5.", place="--term")
        check_choice("term", key := key.replace("-", "_"), _TERM_KEYS)
        typed[key] = value
    return validate(Charter, typed).model_dump(include=set(typed))


def _typed_period(text: str) -> dict[str, Any]:
    times = text.split("/")
    if len(times) != 2:
        raise InputError(
            f"{text} is not a period", "Write it as 2025-01-31T06:00/2025-02-02T12:00.", place="--exclude"
        )
    return {"start": parse_time(times[0], "--exclude"), "end": parse_time(times[1], "--exclude")}


def set_warranty(
    folder: Path, loading: Loading | None, speed_kn: float, fuel_t_day: float | None = None
) -> None:
    """Without `fuel_t_day`, the old one stays."""
    warranty = {"speed_kn": speed_kn, "fuel_t_day": fuel_t_day}
    _set(folder, {loading: warranty} if loading else warranty)


def set_charter_terms(folder: Path, changes: Sequence[str]) -> None:
    """Each change is NAME=VALUE."""
    _set(folder, _typed_terms(changes))


def exclude_period(folder: Path, start: datetime, end: datetime, reason: str) -> None:
    def change(document: MutableMapping[str, Any]) -> None:
        charter, period = document.setdefault("charter", {}), {"start": start, "end": end, "reason": reason}
        if charter.get("excluded"):
            charter["excluded"].append(period)
        else:
            charter["excluded"] = [period]

    edit_ship(folder, change)


def include_period(folder: Path, start: datetime, end: datetime) -> None:
    """Removes each exclusion that touches this period."""

    def change(document: MutableMapping[str, Any]) -> None:
        written = document.get("charter", {}).get("excluded", [])
        for place in reversed(range(len(written))):
            each = validate(ExcludedPeriod, written[place].unwrap())
            if each.start < end and start < each.end:
                del written[place]

    edit_ship(folder, change)


def _set(folder: Path, changes: Mapping[str, object]) -> None:
    edit_ship(folder, lambda document: merge_into(document, {"charter": changes}))
