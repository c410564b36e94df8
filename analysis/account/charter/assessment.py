"""Assesses one voyage against the warranty, by each source of weather."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from analysis.account.cargo import loading_by_draught
from analysis.account.charter.claim import claim_figures
from analysis.account.charter.doubts import sample_findings
from analysis.account.charter.good_weather import good_weather, listed_periods, period_kinds
from analysis.account.charter.passage import Passage
from analysis.account.charter.results import CharterFigures, CharterResult, CharterTerm, WeatherAssessment
from analysis.account.charter.terms import disputed_terms, term_text
from analysis.account.charter.weather import PeriodWeather
from analysis.account.results import VoyageAccount
from analysis.errors import InputError
from analysis.findings import Finding
from analysis.performance.results import VoyageResult
from analysis.performance.sensors.kinds import SENSOR
from analysis.ship.charter_terms import Charter, Loading, Warranty, WeatherSource
from analysis.ship.model import Ship


def loading_of(ship: Ship, voyage: VoyageAccount, result: VoyageResult) -> Loading | None:
    """By her logged cargo, else by her draught."""
    if voyage.cargo_t is not None:
        return "laden" if voyage.cargo_t else "ballast"
    return loading_by_draught(ship, result)


def checked_warranty(terms: Charter, loading: Loading | None, voyage_id: str) -> Warranty:
    warranty = terms.warranty(loading)
    if warranty.speed_kn is not None:
        return warranty
    if loading is None and (terms.laden.speed_kn or terms.ballast.speed_kn):
        raise InputError(
            f"the logs do not show whether {voyage_id} was laden", "Give --loading laden or ballast."
        )
    table = f"[charter.{loading}]" if loading else "[charter]"
    fix = f"Give --speed-kn and --fuel-t-day, or set speed_kn and fuel_t_day under {table} in ship.toml."
    raise InputError(f"there is no {loading + ' ' if loading else ''}warranty", fix)


class CharterCase:
    """One passage with its weather. `weathers` has the sources that exist."""

    def __init__(
        self,
        ship: Ship,
        passage: Passage,
        weathers: Mapping[WeatherSource, PeriodWeather],
        warranty: Warranty,
    ) -> None:
        self._ship, self._passage, self._weathers, self._warranty = ship, passage, weathers, warranty
        self._distance_nm = float(np.nansum(passage.distance_nm[passage.at_sea]))

    def result(self, voyage: VoyageAccount, loading: Loading | None, terms: Charter) -> CharterResult:
        findings = [each for each in voyage.findings if each.kind in (SENSOR, "bad_fuel")]
        if voyage.gap_h:
            findings.append(
                Finding("gap", "The logs have a gap. Time and fuel are for the logged miles only.")
            )
        if not self._weathers:
            findings.append(Finding("no_weather", "Neither the logs nor a hindcast give her wind or waves."))
        elif terms.weather_source not in self._weathers:
            lacking, terms = (
                terms.weather_source,
                terms.model_copy(update={"weather_source": next(iter(self._weathers))}),
            )
            message = f"There is no weather by the {lacking}, so that of the {terms.weather_source} is used."
            findings.append(Finding("weather_borrowed", message))
        by_source = {source: self._assessment(source, terms) for source in self._weathers}
        assert self._warranty.speed_kn is not None
        return CharterResult(
            **vars(self._figures(terms)),
            ship=self._ship.name,
            simulated=self._ship.simulated,
            voyage=voyage.id,
            loading=loading,
            speed_kn=self._warranty.speed_kn,
            fuel_t_day=self._warranty.fuel_t_day,
            auxiliary_fuel_t_day=self._warranty.auxiliary_fuel_t_day,
            currency=self._ship.costs.currency,
            distance_nm=self._distance_nm,
            passage_hours=float(self._passage.hours[self._passage.at_sea].sum()),
            weather_source=terms.weather_source,
            by_log=by_source.get("log"),
            by_hindcast=by_source.get("hindcast"),
            terms=tuple(self._terms(terms)),
            findings=(
                *findings,
                *(chosen.findings if (chosen := by_source.get(terms.weather_source)) else ()),
            ),
        )

    def _figures(self, terms: Charter) -> CharterFigures:
        passage, weather = self._passage, self._weathers.get(terms.weather_source)
        good = weather and good_weather(passage, weather, period_kinds(passage, weather, terms), terms)
        if not good:
            return CharterFigures()
        return claim_figures(
            self._distance_nm, good, self._warranty, terms, self._ship.costs.fuel_price_per_t
        )

    def _assessment(self, source: WeatherSource, terms: Charter) -> WeatherAssessment:
        passage, weather = self._passage, self._weathers[source]
        kinds = period_kinds(passage, weather, terms)
        figures = self._figures(terms.model_copy(update={"weather_source": source}))
        findings = sample_findings(passage, weather, kinds, figures, self._warranty, terms)
        return WeatherAssessment(
            **vars(figures),
            periods=tuple(listed_periods(passage, weather, kinds, terms)),
            findings=tuple(
                replace(each, message=f"By the {source}: {each.message}") if len(self._weathers) > 1 else each
                for each in findings
            ),
        )

    def _terms(self, terms: Charter) -> Iterator[CharterTerm]:
        for key, meaning, value in disputed_terms(terms):
            changed = terms.model_copy(update={key: value})
            other_meaning = next(text for name, text, _ in disputed_terms(changed) if name == key)
            other = self._figures(changed)
            figures = other.time_lost_h, other.time_gained_h, other.fuel_over_t, other.fuel_saved_t
            yield CharterTerm(
                key, term_text(getattr(terms, key)), meaning, term_text(value), other_meaning, *figures
            )
