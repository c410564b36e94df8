"""Gathers from a ship folder what the good-weather method needs: a passage and its weather."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import polars as pl

from analysis.account.books import Books
from analysis.account.charter.assessment import CharterCase, checked_warranty, loading_of
from analysis.account.charter.passage import Passage, passage_of
from analysis.account.charter.results import CharterResult
from analysis.account.charter.weather import (
    PeriodWeather,
    period_weather,
    provider_sampler,
    sample_times_h,
    sampler,
    track_of,
    with_true_wind,
)
from analysis.account.results import VoyageAccount
from analysis.array_types import Array
from analysis.findings import Finding
from analysis.missing_values import first_known
from analysis.performance.results import VoyageResult
from analysis.readers.forecasts.hindcast import join_hindcast
from analysis.readers.logs.logbook.periods import LONGEST_REPORT_H
from analysis.readers.logs.stack import ENGINE, TIME_TYPE
from analysis.ship.charter_terms import Charter, Loading, WeatherSource
from analysis.units import HOUR_MS
from analysis.workspace.folder import ShipFolder
from analysis.workspace.voyages.log_file import LogFile
from analysis.workspace.voyages.names import Voyage

_ONLY_ON_BOARD = (*ENGINE, "stw_kn", "rel_wind_speed_ms", "period_h")
_WAVE_HEIGHTS = ("wave_height_m", "wind_wave_height_m", "swell_height_m")
_WIND_CHANNELS = ("rel_wind_speed_ms", "rel_wind_dir_deg", "true_wind_speed_ms")


def assess_voyage(
    folder: ShipFolder,
    books: Books,
    voyage: VoyageAccount,
    result: VoyageResult,
    terms: Charter,
    loading: Loading | None = None,
) -> CharterResult:
    """Raises InputError if `terms` has no warranty for her loading."""
    loading = loading or loading_of(folder.ship, voyage, result)
    warranty = checked_warranty(terms, loading, voyage.id)
    passage = passage_of(books.ledger, voyage, terms.excluded)
    case = CharterCase(folder.ship, passage, _weathers(folder, passage, voyage, result), warranty)
    return case.result(voyage, loading, terms)


def assess_if_warranted(
    folder: ShipFolder, books: Books, voyage: VoyageAccount, result: VoyageResult
) -> CharterResult | None:
    """By the terms in ship.toml; None if it has no warranty for her loading."""
    terms = folder.ship.charter
    if terms.warranty(loading_of(folder.ship, voyage, result)).speed_kn is None:
        return None
    return assess_voyage(folder, books, voyage, result, terms)


def _weathers(
    folder: ShipFolder, passage: Passage, voyage: VoyageAccount, result: VoyageResult
) -> dict[WeatherSource, PeriodWeather]:
    reach = timedelta(hours=LONGEST_REPORT_H)
    around, times_h = (
        Voyage(voyage.id, voyage.counted_from - reach, voyage.end + reach),
        sample_times_h(passage),
    )
    own = folder.rows_of_files(around, lambda file: not _is_providers(file))
    provided = folder.rows_of_files(around, _is_providers)
    own_sample = sampler(
        with_true_wind(own, folder.ship, result.draught_m), times_h, bool(passage.is_report.all())
    )
    lat, lon, course_deg = track_of(provided if "lat" in provided.columns else own, own_sample, times_h)
    log = period_weather(own_sample, course_deg, is_ships_log=True)
    if log:
        doubts = (
            each
            for each in result.findings
            if each.level != "note" and (each.kind == "anemometer" or each.channel in _WIND_CHANNELS)
        )
        log = replace(log, findings=(*log.findings, *doubts))
    track = pl.DataFrame(
        {"time": pl.Series((times_h * HOUR_MS).astype(np.int64)).cast(TIME_TYPE), "lat": lat, "lon": lon}
    )
    gridded, findings = join_hindcast(track, folder.hindcast_files(around))
    provided_sample = provider_sampler(provided, times_h)

    def hindcast_sample(name: str) -> Array:
        return first_known(provided_sample(name), gridded[name].to_numpy() if name in gridded else None)

    if hindcast := period_weather(hindcast_sample, course_deg, is_ships_log=False):
        warnings: list[Finding] = [each for each in findings if each.level != "note"]
        hindcast = replace(hindcast, findings=(*hindcast.findings, *warnings))
    if log and hindcast:
        return {
            "log": log.completed_from(hindcast, "hindcast"),
            "hindcast": hindcast.completed_from(log, "log"),
        }
    return {"log": log} if log else {"hindcast": hindcast} if hindcast else {}


def _is_providers(file: LogFile) -> bool:
    """A weather provider's table has waves, and nothing that only the ship can measure."""
    channels = set(file.channels)
    return not channels.isdisjoint(_WAVE_HEIGHTS) and channels.isdisjoint(_ONLY_ON_BOARD)
