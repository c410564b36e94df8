"""Writes a ship's first ship.toml: what the user says, what the logs show, and comments on the rest."""

import textwrap
from collections.abc import Mapping
from copy import deepcopy
from pathlib import Path
from typing import Any

import tomlkit

from analysis.errors import InputError
from analysis.escaping import printable
from analysis.files import locked, make_folder, write_atomically
from analysis.readers.logs.sources import ship_log_files
from analysis.ship import SHIP_FILE
from analysis.ship.layout import LOGS_FOLDER
from analysis.ship.model import FORMAT_VERSION, Ship
from analysis.ship.validation import validate
from analysis.workspace.setup.log_survey import LogSurvey, survey_logs
from analysis.workspace.setup.merge import merge_into

Document = dict[str, Any]

_WIDTH = 100
# Not written as settings: a list of fuels would miss a grade that is bunkered later, and the others are
# checked against other columns at each reading.
_CHOSEN_BY_VALUES = ("fuel_kg_h", "period_h", "shaft_power_kw", "brake_power_kw", "lat", "lon")
# The main keys, by table, each with an example and a remark. Those not given are commented out.
_KEYS: dict[str, dict[str, tuple[object, str]]] = {
    "": {
        "name": ("My ship", ""),
        "type": ("tanker", "or bulk_carrier, container, gas_carrier, car_carrier, passenger, general_cargo"),
        "loa_m": (250, "length overall"),
        "lpp_m": (239, "length between perpendiculars"),
        "breadth_m": (44, ""),
        "design_draught_m": (13.6, ""),
        "block_coefficient": (0.83, "at the design draught"),
        "deadweight_t": (115000, "summer, for the CII"),
        "gross_tonnage": (62000, "for the CII of a vehicle, ro-ro or passenger ship"),
    },
    "engine": {
        "mcr_kw": (13500, "all main engines together"),
        "mcr_rpm": (95, ""),
        "sfoc_power_kw": ([3400, 6750, 10100, 13500], "the shop test, to find power from fuel"),
        "sfoc_g_kwh": ([178, 171, 168, 172], ""),
        "fuel_lcv_mj_kg": (40.2, "from the bunker analysis"),
    },
    "propeller": {"diameter_m": (7.6, ""), "pitch_m": (5.4, "for the slip")},
    "wind": {
        "anemometer_height_m": (38, "above the design waterline"),
        "transverse_area_m2": (820, "seen from ahead, above the design waterline"),
    },
    "log": {
        "date_order": ("day_first", "or month_first"),
        "time_zone": ("+08:00", "for times that name no zone; UTC if left out"),
        "ship": ("9000001", "her IMO number or name, where the logs hold several ships"),
        "fuel_density_kg_m3": (900, "for fuel logged by volume"),
    },
}
_CONDITION_KEYS: dict[str, tuple[object, str]] = {
    "name": ("laden", ""),
    "draught_fore_m": (13.6, ""),
    "draught_aft_m": (13.6, ""),
    "displacement_t": (121700, ""),
    "speed_kn": ([10, 12, 14, 16], "the sea trial's curve; without one, see wakeline fit-curve"),
    "power_kw": ([3100, 5540, 9050, 13800], ""),
}


def starting_document(folder: Path, answers: Mapping[str, Any], *templates: Mapping[str, Any]) -> Document:
    """`answers` has ship.toml's own shape, and wins over the templates. None is no answer."""
    refuse_overwrite(folder)
    document: Document = {"name": printable(folder.resolve().name)}
    for template in templates:
        merge_into(document, {**template, "name": None, "event": None, "charter": None, "simulated": None})
    merge_into(document, answers)
    document.get("analysis", {}).pop("voyage_condition", None)
    if not (folder / document.get("hull", {}).get("offsets", "")).exists():
        document.get("hull", {}).pop("offsets", None)  # the sister's file is not in this folder
    as_ship(document)
    return document


def as_ship(document: Document) -> Ship:
    return validate(Ship, document)


def write_starter(folder: Path, document: Document, survey: LogSurvey | None = None) -> LogSurvey:
    """Writes ship.toml, never over another, and makes logs/ if there are no logs yet."""
    survey = survey or survey_logs(folder, as_ship(document))
    text = starter_text(document, survey)
    try:
        make_folder(folder)
        if not ship_log_files(folder):
            make_folder(folder / LOGS_FOLDER)
        with locked(folder):
            refuse_overwrite(folder)
            write_atomically(folder / SHIP_FILE, text.encode(errors="replace"))
    except OSError as error:
        raise InputError(
            f"cannot be written to ({error.strerror})", "Check its name and rights.", file=folder
        ) from None
    return survey


def refuse_overwrite(folder: Path) -> None:
    path = folder / SHIP_FILE
    if path.is_symlink() or path.exists():
        raise InputError("exists already and was not changed", "Edit it, or move it away first.", file=path)


def starter_text(document: Document, survey: LogSurvey) -> str:
    lines = _comment(
        "Lines that start with # are examples. What is left out is estimated, and shown as an estimate."
    )
    lines += [f"format_version = {FORMAT_VERSION}"]
    document = deepcopy(document)
    merge_into(document, {"log": {"date_order": survey.date_order}})
    top = {key: value for key, value in document.items() if not isinstance(value, dict | list)}
    for table, keys in _KEYS.items():
        lines += ["", f"[{table}]"] * bool(table) + _keys(document.get(table, {}) if table else top, keys)
    lines += ["", "[columns]", *_columns(document.get("columns", {}), survey), ""]
    conditions = document.get("condition") or [
        each.model_dump(exclude_defaults=True) for each in survey.conditions
    ]
    if survey.conditions and not document.get("condition"):
        lines += _comment("The draughts that the logs show most often at sea.")
    for condition in conditions:
        lines += ["[[condition]]", *_keys(condition, _CONDITION_KEYS), ""]
    if not conditions:
        lines += ["# [[condition]]", *_keys({}, _CONDITION_KEYS), ""]
    lines += [
        "# [[event]]",
        "# date = 2024-03-01",
        '# kind = "dry_dock"  # or hull_cleaning, propeller_polish, retrofit',
        "",
    ]
    rest = {
        key: value for key, value in document.items() if key not in (*top, *_KEYS, "columns", "condition")
    }
    return "\n".join([*lines, tomlkit.dumps(rest)]).rstrip() + "\n"


def _keys(given: Mapping[str, Any], known: Mapping[str, tuple[object, str]]) -> list[str]:
    lines = []
    for key in {**known, **given}:
        example, remark = known.get(key, (None, ""))
        line = _line(key, given[key]) if key in given else f"# {_line(key, example)}"
        lines += [f"{line}  # {remark}" if remark else line] * (key != "format_version")
    return lines


def _columns(given: Mapping[str, Any], survey: LogSurvey) -> list[str]:
    """The lines of [columns]. A choice that rests on the values is only a comment, so it is made anew."""
    lines = _comment(
        "A file without the column named here is read by its own headers. See: wakeline inspect FILE"
    )
    lines += [_line(channel, source) for channel, source in given.items()]
    written = {*given, *_CHOSEN_BY_VALUES}
    written |= {
        each.channel or "" for each in survey.findings if each.kind in ("assumed", "ambiguous_column")
    }
    for source in survey.sources:
        lines += _comment(f"From {source.name}:") * bool(source.mapping)
        for channel, entry in source.mapping.items():
            if channel not in given:
                line = _line(channel, entry)
                lines.append(f"# {printable(line)}" if channel in written else line)
                written.add(channel)
    for question in survey.questions:
        lines += _comment(f"Not used: {question.cause}. To use it, take the # off the right line.")
        for channel in question.channels:
            unit = {"unit": question.units[0]} if question.units else {}
            others = f"  # or {', '.join(question.units[1:])}" if question.units[1:] else ""
            lines.append(printable(f"# {_line(channel, {'from': question.column} | unit)}{others}"))
    return lines


def _line(key: str, value: object) -> str:
    if isinstance(value, Mapping):
        pairs = (_line(tomlkit.key(name).as_string(), item) for name, item in value.items())
        return f"{key} = {{ {', '.join(pairs)} }}"
    plain = int(value) if isinstance(value, float) and value.is_integer() and value < 1e9 else value
    return f"{key} = {tomlkit.item(plain).as_string()}"


def _comment(text: str) -> list[str]:
    return [f"# {line}" for line in textwrap.wrap(printable(text), _WIDTH)]
