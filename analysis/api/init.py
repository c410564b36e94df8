"""wakeline init: a ship's first ship.toml, from a few particulars and the logs."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass
from numbers import Real
from pathlib import Path
from typing import Any

from analysis.api.arguments import PathLike, Paths, as_list
from analysis.findings import Finding
from analysis.ship import SHIP_FILE
from analysis.workspace.setup.fleet_starter import write_fleet
from analysis.workspace.setup.log_survey import LogSurvey, survey_logs
from analysis.workspace.setup.merge import merge_into
from analysis.workspace.setup.starter import as_ship, starting_document, write_starter
from analysis.workspace.setup.templates import read_template

# The table and key in ship.toml of each flag that is not a key at the top.
_PLACES = {
    "mcr_kw": ("engine", "mcr_kw"),
    "mcr_rpm": ("engine", "mcr_rpm"),
    "date_order": ("log", "date_order"),
    "imo": ("log", "ship"),
}


@dataclass(frozen=True)
class ProposedCondition:
    """Draughts that the logs often show at sea."""

    name: str
    draught_fore_m: float
    draught_aft_m: float


@dataclass(frozen=True)
class NewShip:
    """`columns` has the logs' column for each channel. `lacking` are main particulars still to fill in."""

    file: Path
    log_files: int
    columns: dict[str, str]
    conditions: tuple[ProposedCondition, ...]
    findings: tuple[Finding, ...]
    lacking: tuple[str, ...]


@dataclass(frozen=True)
class NewFleet:
    ships: tuple[Path, ...]


def init_ship(
    ship: PathLike,
    *,
    name: str | None = None,
    type: str | None = None,
    loa_m: float | None = None,
    lpp_m: float | None = None,
    breadth_m: float | None = None,
    design_draught_m: float | None = None,
    block_coefficient: float | None = None,
    deadweight_t: float | None = None,
    gross_tonnage: float | None = None,
    mcr_kw: float | None = None,
    mcr_rpm: float | None = None,
    date_order: str | None = None,
    imo: str | None = None,
    fleet: bool = False,
    template: Paths | None = None,
) -> NewShip | NewFleet:
    """Write a commented ship.toml, never over another. With `fleet`, each ship in the logs gets a folder."""
    answers = {
        "name": name, "type": type, "loa_m": loa_m, "lpp_m": lpp_m, "breadth_m": breadth_m,
        "design_draught_m": design_draught_m, "block_coefficient": block_coefficient,
        "deadweight_t": deadweight_t, "gross_tonnage": gross_tonnage,
        "mcr_kw": mcr_kw, "mcr_rpm": mcr_rpm, "date_order": date_order, "imo": imo,
    }  # fmt: skip
    setup = ShipSetup(Path(ship), answers, template)
    return setup.write_fleet() if fleet else setup.write()


class ShipSetup:
    """A ship.toml that is not yet written, so that a person can be asked what is still open."""

    def __init__(self, folder: Path, answers: Mapping[str, object], template: Paths | None = None) -> None:
        """`answers` are named as the flags, and None is no answer."""
        self._folder, templates = folder, map(read_template, as_list(template))
        self._document = starting_document(folder, _as_tables(answers), *templates)
        self._survey: LogSurvey | None = None

    @property
    def survey(self) -> LogSurvey:
        """How the logs are read with the answers so far."""
        self._survey = self._survey or survey_logs(self._folder, as_ship(self._document))
        return self._survey

    def has_answer(self, flag: str) -> bool:
        table, key = _PLACES.get(flag, ("", flag))
        return key in (self._document.get(table, {}) if table else self._document)

    def answer(self, flag: str, value: object) -> None:
        """Raises InputError, and changes nothing, if the value is not allowed."""
        self._change(_as_tables({flag: value}))

    def set_column(self, channel: str, column: str, unit: str | None) -> None:
        self._change({"columns": {channel: {"from": column} | ({"unit": unit} if unit else {})}})

    def write(self) -> NewShip:
        survey = write_starter(self._folder, self._document, self.survey)
        lacking = [] if self.has_answer("loa_m") else ["lpp_m"]
        return NewShip(
            file=self._folder / SHIP_FILE,
            log_files=survey.files,
            columns=survey.columns,
            conditions=tuple(
                ProposedCondition(each.name, each.draught_fore_m, each.draught_aft_m)
                for each in survey.conditions
            ),
            findings=tuple(survey.findings),
            lacking=tuple(
                key for key in (*lacking, "breadth_m", "design_draught_m") if not self.has_answer(key)
            ),
        )

    def write_fleet(self) -> NewFleet:
        return NewFleet(tuple(write_fleet(self._folder, self._document, self.survey)))

    def _change(self, tables: Mapping[str, Any]) -> None:
        document = deepcopy(self._document)
        merge_into(document, tables)
        as_ship(document)
        self._document, self._survey = document, None


def _as_tables(answers: Mapping[str, object]) -> dict[str, Any]:
    tables: dict[str, Any] = {}
    for flag, value in answers.items():
        table, key = _PLACES.get(flag, ("", flag))
        plain = float(value) if isinstance(value, Real) else value  # tomlkit cannot write numpy's numbers
        (tables.setdefault(table, {}) if table else tables)[key] = plain
    return tables
