"""Each voyage's account: its period, totals, ports, and what limits trust in them."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from analysis.account.cargo import TransportWork
from analysis.account.coverage import Coverage
from analysis.account.fuel_split import fuel_split
from analysis.account.ledger import Ledger
from analysis.account.results import StockCheck, Totals, VoyageAccount
from analysis.account.series import AMOUNTS, Basis, Item
from analysis.account.stocks import STOCK_TOLERANCE_SHARE, STOCK_TOLERANCE_T, stock_checks
from analysis.account.totals import PeriodSums, known
from analysis.array_types import Array
from analysis.findings import Finding
from analysis.formatting import duration
from analysis.performance.results import VoyageResult
from analysis.performance.rows.logged import Mask
from analysis.performance.sensors.kinds import SENSOR, suspected_instrument
from analysis.readers.logs.logbook.entries import CONSUMER_NAMES, CONSUMERS, MAIN_ENGINE
from analysis.units import DAY_S, HOUR_S

# By judgement:
_LEAST_GAP_SHARE = 0.01  # of a passage; a shorter gap, or a smaller estimate, is not worth a word
_LEAST_METER_SHARE = 0.9  # of the time that the main engine's fuel is known
_ESTIMATES = {
    Basis.SPEED: "from her speed",
    Basis.POSITIONS: "from her positions",
    Basis.SPEED_LOG: "from the speed log",
    Basis.POWER: "from power and SFOC",
    Basis.ACROSS_GAP: "across a gap in the log",
}
_WHOLE_DAY_H = 23.0
_ENDS_AT_SEA = Finding(
    "gap", "Her last report is of a whole day at sea, so the run to port may be missing.", "note"
)
_POWER_CHANNELS = ("shaft_power_kw", "brake_power_kw", "torque_knm")


@dataclass(frozen=True)
class PortNames:
    """The ports that a report gives for the voyage that it lies in."""

    time: datetime
    from_port: str | None
    to_port: str | None


@dataclass(frozen=True)
class Sailing:
    """A voyage as it was found. With `begins_at_berth`, the report at its start is about the port stay."""

    start: datetime
    end: datetime
    begins_at_berth: bool


def voyage_edges_s(ledger: Ledger, sailings: Sequence[Sailing]) -> Array:
    """The times that share the ledger among the voyages. Each begins with the entry in which she sailed."""
    starts_s = np.array([each.start.timestamp() for each in sailings])
    ends_s = np.array([each.end.timestamp() for each in sailings])
    edges_s = starts_s.copy()
    distance = ledger.of(Item.DISTANCE)
    for series in distance.series:
        entry = series.ends_s.searchsorted(starts_s)
        begins_s = np.maximum(np.append(series.starts_s, np.inf), np.r_[-np.inf, series.ends_s])[entry]
        edges_s = np.minimum(edges_s, begins_s)
    # A report that closes the port stay may be timed as her logger's first row under way.
    by_logger = ~distance.where(lambda kind: kind.is_reports).coverage.holds(starts_s)
    reports_s = np.concatenate(
        [[], *(each.ends_s for each in ledger.of(Item.FUEL).series if each.kind.is_reports)]
    )
    edges_s = np.where(by_logger & np.isin(starts_s, reports_s), starts_s, edges_s)
    edges_s = np.where([each.begins_at_berth for each in sailings], starts_s, edges_s)
    edges_s[1:] = np.maximum(edges_s[1:], np.minimum(ends_s[:-1], starts_s[1:]))
    amounts = [each for each in ledger.series if each.kind.item in AMOUNTS and len(each.values)]
    first_s = min([edges_s[0], *(min(each.starts_s.min(), each.ends_s[0] - 1) for each in amounts)])
    last_s = max([ends_s[-1], *(each.ends_s[-1] for each in amounts)])
    return np.asarray(np.r_[np.floor(first_s), np.ceil(edges_s[1:] - 1e-3), np.ceil(last_s)])


def voyage_accounts(
    sums: PeriodSums,
    edges_s: Array,
    results: Sequence[VoyageResult],
    sailings: Sequence[Sailing],
    ports: Sequence[PortNames],
    work: TransportWork,
) -> Iterator[VoyageAccount]:
    ledger, period = sums.ledger, (edges_s[:-1], edges_s[1:])
    starts_s = np.array([each.start.timestamp() for each in sailings])
    ends_s = np.array([each.end.timestamp() for each in sailings]).clip(*period)
    gaps_h = _passage_gaps(sums, Coverage.of(starts_s, ends_s)).hours(*period)
    main_at_sea_t = sums.fuel_at_sea.of(Item.FUEL, MAIN_ENGINE).sums(*period)
    firsts, lasts = (
        np.transpose(ledger.positions(each, DAY_S))
        for each in (np.maximum(edges_s[:-1], starts_s - DAY_S), ends_s)
    )
    ends_at_sea = _ends_at_sea(sums, ends_s)
    port_times = [each.time for each in ports]
    stocks, doubts = stock_checks(ledger, edges_s), _Doubts(sums, *period)
    for place, (totals, result, sailing) in enumerate(
        zip(sums.between(edges_s), results, sailings, strict=True)
    ):
        passage_h = (sailing.end - sailing.start).total_seconds() / HOUR_S
        gap_h = float(gaps_h[place]) if gaps_h[place] > _LEAST_GAP_SHARE * passage_h else 0.0
        named = ports[bisect_left(port_times, sailing.start) : bisect_right(port_times, sailing.end)]
        yield VoyageAccount(
            **vars(totals),
            id=result.id,
            start=result.start,
            end=result.end,
            from_port=result.from_port or next((each.from_port for each in named if each.from_port), None),
            to_port=result.to_port or next((each.to_port for each in reversed(named) if each.to_port), None),
            from_position=_position(firsts[place]),
            to_position=_position(lasts[place]),
            condition=result.condition,
            gap_h=gap_h,
            cargo_t=work.cargo_t(totals),
            eeoi=work.eeoi(totals),
            fuel_split=fuel_split(result, known(main_at_sea_t[place]), totals.hours_at_sea),
            stocks=stocks[place],
            findings=(
                *_gap_findings(totals, gap_h),
                *[_ENDS_AT_SEA] * bool(ends_at_sea[place]),
                *_stock_findings(stocks[place]),
                *doubts.findings(place, totals, result),
            ),
        )


def _passage_gaps(sums: PeriodSums, passages: Coverage) -> Coverage:
    """The time on passage with no miles, or with no fuel if her logs have any. A logged stop is no gap."""
    ledger = sums.ledger
    complete = (
        sums.distance.coverage & ledger.main_fuel_coverage if sums.fuel.series else sums.distance.coverage
    )
    return passages - complete - sums.stopped


def _ends_at_sea(sums: PeriodSums, ends_s: Array) -> Mask:
    """Whether each voyage's last report is of a whole day's steaming, with nothing known after it."""
    reported_h = sums.ledger.of(Item.SEA_HOURS).where(lambda kind: kind.is_reports).sums(ends_s - 1, ends_s)
    return np.asarray((reported_h >= _WHOLE_DAY_H) & ~(sums.stopped | sums.logged).holds(ends_s + 60))


def _position(lat_lon: Array) -> tuple[float, ...] | None:
    return tuple(lat_lon.tolist()) if np.isfinite(lat_lon).all() else None


def _gap_findings(totals: Totals, gap_h: float) -> Iterator[Finding]:
    if totals.distance_nm is None and not gap_h:
        yield Finding("gap", "No report ends within this voyage. Its miles and fuel are in the next one's.")
    if gap_h:
        message = (
            f"The logs lack miles or fuel for {duration(gap_h)} of the passage, so the totals are too low."
        )
        yield Finding("gap", message)


def _stock_findings(checks: Sequence[StockCheck]) -> Iterator[Finding]:
    for each in checks:
        if abs(each.difference_t) > max(STOCK_TOLERANCE_T, STOCK_TOLERANCE_SHARE * each.burnt_t):
            what = f"The {each.grade or 'fuel'} on board and the fuel logged as burnt"
            fix = "Check the soundings and the meters."
            yield Finding("stock", f"{what} differ by {abs(each.difference_t):,.1f} t. {fix}")


class _Doubts:
    """What was estimated in each period, which meters were out, and which sensors are suspect."""

    def __init__(self, sums: PeriodSums, from_s: Array, until_s: Array) -> None:
        self._estimated = {
            (item, basis): np.nan_to_num(Ledger(own).sums(from_s, until_s))
            for item, amounts in ((Item.DISTANCE, sums.distance), (Item.FUEL, sums.fuel))
            for basis in _ESTIMATES
            if (own := [each for each in amounts.series if each.kind.basis == basis])
        }
        self._metered_h = {
            consumer: sums.fuel.fuel_holding(consumer).coverage.hours(from_s, until_s)
            for consumer in CONSUMERS
        }

    def findings(self, place: int, totals: Totals, result: VoyageResult) -> Iterator[Finding]:
        suspects = {"sog_kn": "miles", "fuel_kg_h": "fuel"}
        for (item, basis), amounts in self._estimated.items():
            unit, total = ("nm", totals.distance_nm) if item == Item.DISTANCE else ("t", totals.fuel_t)
            if total and amounts[place] > max(_LEAST_GAP_SHARE * total, 1):
                yield Finding(
                    "estimate", f"{amounts[place]:,.0f} {unit} is estimated {_ESTIMATES[basis]}.", "note"
                )
                suspects |= dict.fromkeys(_POWER_CHANNELS, "fuel") if basis == Basis.POWER else {}
                suspects |= {"stw_kn": "miles"} if basis == Basis.SPEED_LOG else {}
        main_h = self._metered_h[MAIN_ENGINE][place]
        for consumer in dict.fromkeys(each.consumer for each in totals.fuels):
            if (own_h := self._metered_h[consumer][place]) < _LEAST_METER_SHARE * main_h:
                message = (
                    f"Fuel of {CONSUMER_NAMES[consumer]} is logged for only {own_h / main_h:.0%} of the time."
                )
                yield Finding("gap", message, "note")
        for each in result.findings:
            if suspected_instrument(each) and each.level != "note" and each.channel in suspects:
                yield Finding(
                    SENSOR, f"The {suspects[each.channel]} may be wrong. {each.message}", channel=each.channel
                )
