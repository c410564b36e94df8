"""What the commands and the API offer today, found from their declarations."""

import dataclasses
import inspect
import types
import typing
from datetime import date
from pathlib import Path

import typer

from analysis import api
from analysis.api.json_fields import JSON_FIELDS
from tui.cli.parser import build_app

FUNCTIONS = {
    "analyze": api.analyze_ship,
    "account": api.account_ship,
    "charter": api.assess_charter,
    "report": api.report_voyage,
    "indicators": api.compute_indicators,
    "fit-curve": api.fit_curves,
    "init": api.init_ship,
    "inspect": api.inspect_log,
    "rao": api.compute_rao,
    "safety": api.assess_safety,
    "forecast": api.plan_passage,
    "fetch": api.fetch_forecast,
    "replay": api.replay_voyage,
    "simulate": api.simulate_ship,
}
FOR_A_FLEET = {"analyze": api.analyze_fleet}
COMMANDS = typer.main.get_command(build_app()).commands


def flags_of(command):
    return {name for each in COMMANDS[command].params for name in each.opts if name.startswith("--")}


def keywords_of(function):
    parameters = inspect.signature(function).parameters.values()
    return {each.name for each in parameters if each.kind is each.KEYWORD_ONLY}


def field_type(kind, name):
    hints = typing.get_type_hints(kind)
    return hints[name] if name in hints else typing.get_type_hints(getattr(kind, name).fget)["return"]


def json_paths(kind, path):
    """Each field with its kind of value, such as "analyze.voyages[].id str"."""
    origin, inner = typing.get_origin(kind), typing.get_args(kind)
    if origin in (types.UnionType, typing.Union):
        return {found for each in inner if each is not types.NoneType for found in json_paths(each, path)}
    if origin in (tuple, list):
        return json_paths(inner[0], f"{path}[]")
    if origin is dict:
        return json_paths(inner[1], f"{path}.*")
    if dataclasses.is_dataclass(kind):
        names = JSON_FIELDS.get(kind.__name__, "").split()
        return {found for name in names for found in json_paths(field_type(kind, name), f"{path}.{name}")}
    if origin is typing.Literal or issubclass(kind, str | date | Path):
        return {f"{path} str"}
    return {f"{path} {'bool' if kind is bool else 'number'}"}


def offered_names():
    names = {f"api.{name}" for name in api.__all__}
    names |= {f"{command} {flag}" for command in COMMANDS for flag in flags_of(command)}
    for command, function in (*FUNCTIONS.items(), *FOR_A_FLEET.items()):
        names |= json_paths(typing.get_type_hints(function)["return"], command)
    for function in (*FUNCTIONS.values(), *FOR_A_FLEET.values(), api.review_ship):
        names |= {f"api.{function.__name__}({name})" for name in inspect.signature(function).parameters}
    return names
