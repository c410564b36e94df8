"""The settings in force: ship.toml, then what was changed in the app, then any templates."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from analysis.ship import SHIP_FILE
from analysis.ship.analysis_settings import AnalysisSettings, CustomFilter
from analysis.ship.layout import RECORD_FILE
from analysis.ship.model import Ship
from analysis.ship.ship_file import load_ship
from analysis.ship.validation import validate
from analysis.workspace.record.changes import RecordState
from analysis.workspace.setup.merge import merge_into
from analysis.workspace.setup.templates import read_template


def flatten(settings: AnalysisSettings) -> dict[str, Any]:
    """One key for each thing that a person can change, so that two people's changes do not collide."""
    flat = settings.model_dump(exclude_unset=True, exclude={"filters", "filters_off", "voyage_condition"})
    flat |= {f"off:{name}": True for name in settings.filters_off}
    flat |= {f"condition:{voyage}": name for voyage, name in settings.voyage_condition.items()}
    return flat | {filter_key(custom): custom.model_dump() for custom in settings.filters}


def custom_filter(channel: str, comparison: str, value: float) -> CustomFilter:
    """Raises InputError for an unknown channel or comparison."""
    return validate(CustomFilter, {"channel": channel, "comparison": comparison, "value": value})


def filter_key(custom: CustomFilter) -> str:
    return f"filter:{custom.rule}"


def changed_settings(
    settings: AnalysisSettings, changes: Mapping[str, Any], file: Path | None = None
) -> AnalysisSettings:
    """Raises InputError for a change that is not allowed."""
    document: dict[str, Any] = {"filter": [], "filters_off": [], "voyage_condition": {}}
    for key, value in (flatten(settings) | dict(changes)).items():
        group, _, name = key.partition(":")
        if value is None:
            continue
        if group == "off":
            document["filters_off"].append(name)
        elif group == "condition":
            document["voyage_condition"][name] = value
        elif group == "filter":
            document["filter"].append(value)
        else:
            document[key] = value
    return validate(AnalysisSettings, document, file)


def with_settings(ship: Ship, changes: Mapping[str, Any], file: Path | None = None) -> Ship:
    return (
        ship.model_copy(update={"analysis": changed_settings(ship.analysis, changes, file)})
        if changes
        else ship
    )


def ship_in_force(folder: Path, record: RecordState, templates: Sequence[str] = ()) -> Ship:
    ship = with_settings(load_ship(folder), record.settings, folder / RECORD_FILE)
    for name in templates:
        template = read_template(name)
        choices = validate(AnalysisSettings, template.pop("analysis", {}), name)
        merged = ship.model_dump(by_alias=True, exclude_unset=True)
        merge_into(merged, template)
        ship = with_settings(validate(Ship, merged, name), flatten(choices))
        ship._file = folder / SHIP_FILE
    return ship
