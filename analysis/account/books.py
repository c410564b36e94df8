"""A ship's books: the ledger shared among her voyages, and the account that it gives with her review."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from analysis.account.cargo import TransportWork
from analysis.account.cii import LEAST_GROSS_TONNAGE, CiiScale, cii_scale
from analysis.account.comparison import reconciled
from analysis.account.coverage import Coverage
from analysis.account.days import day_accounts
from analysis.account.gaps import with_gaps_filled
from analysis.account.ledger import Ledger
from analysis.account.logged_fuel import checked_fuel, left_out_findings
from analysis.account.merging import merged
from analysis.account.meters import meter_findings
from analysis.account.results import ShipAccount, Totals, VoyageAccount
from analysis.account.series import Series
from analysis.account.totals import PeriodSums
from analysis.account.voyages import PortNames, Sailing, voyage_accounts, voyage_edges_s
from analysis.account.years import year_accounts
from analysis.findings import Finding
from analysis.performance.results import ShipReview
from analysis.readers.logs.logbook.entries import MAIN_ENGINE
from analysis.ship.carbon import carbon_findings
from analysis.ship.model import Ship

_LIKE_TYPES = {"gas_carrier": "lng_carrier", "car_carrier": "roro_cargo"}  # one type here, and two for IMO


class Books:
    """They hold every row of the logs. Filters and exclusions do not apply to them."""

    def __init__(
        self,
        ship: Ship,
        sources: Sequence[Sequence[Series]],
        sailings: Sequence[Sailing],
        ports: Sequence[PortNames],
        findings: Sequence[Finding],
    ) -> None:
        self._ship, self._sailings, self._ports = ship, sailings, ports
        passages = np.array([(each.start.timestamp(), each.end.timestamp()) for each in sailings])
        sources, self._left_out = checked_fuel(sources)
        sources, differences = reconciled(sources)
        self.ledger = with_gaps_filled(Ledger(merged(sources)), Coverage.of(*passages.T))
        self.sums = PeriodSums(self.ledger, ship)
        self._edges_s = voyage_edges_s(self.ledger, sailings)
        self._findings = [*findings, *differences]

    def account(self, review: ShipReview) -> ShipAccount:
        """`review` has the same voyages. It gives their loading and the shares of weather and hull."""
        ship, sums, edges_s = self._ship, self.sums, self._edges_s
        (total,) = sums.between(edges_s[[0, -1]])
        work = TransportWork(self.ledger, ship, edges_s, review.voyages)
        scale = cii_scale(ship)
        channels = {"sog_kn", "period_h", *(["fuel_kg_h"] if total.fuel_of(MAIN_ENGINE) else [])}
        of_reading = (each for each in review.findings if each.level != "note" and each.channel in channels)
        voyages = voyage_accounts(sums, edges_s, review.voyages, self._sailings, self._ports, work)
        findings = [*self._findings, *left_out_findings(self._left_out, total), *of_reading]
        findings += [*_ship_findings(ship, total), *meter_findings(sums, total)]
        return ShipAccount(
            ship=review.ship,
            simulated=review.simulated,
            voyages=tuple(
                replace(each, findings=(*left_out_findings(self._left_out, each), *each.findings))
                for each in voyages
            ),
            years=tuple(year_accounts(sums, total, ship, review, work)),
            total=total,
            cii_ship_type=scale.ship_type if isinstance(scale, CiiScale) else None,
            cii_capacity=scale.capacity if isinstance(scale, CiiScale) else None,
            findings=tuple(sorted(findings, key=lambda each: each.rank)),
        )

    def with_days(self, voyage: VoyageAccount) -> VoyageAccount:
        return replace(voyage, days=day_accounts(self.sums, *voyage.period_s))


def _ship_findings(ship: Ship, total: Totals) -> Iterator[Finding]:
    if total.fuel_t is None:
        yield Finding("no_fuel", "The logs give neither fuel nor power, so fuel and CO2 are unknown.")
    elif all(each.consumer == MAIN_ENGINE for each in total.fuels):
        message = "Only the main engine's fuel is known. Fuel, CO2 and EEOI lack the generators and boilers."
        yield Finding("main_engine_only", message, "note")
    yield from carbon_findings(ship, (each.grade for each in total.fuels))
    if total.slip_pct is None and total.mean_rpm:
        yield Finding("no_pitch", "The slip needs the pitch. Set [propeller] pitch_m in ship.toml.", "note")
    if ship.cii.ship_type is None and (other := _LIKE_TYPES.get(ship.type)):
        fix = f"If she is not, set [cii] ship_type, such as {other}."
        yield Finding("assumed", f"For the CII she is a {ship.type.replace('_', ' ')}. {fix}", "note")
    if (ship.gross_tonnage or LEAST_GROSS_TONNAGE) < LEAST_GROSS_TONNAGE:
        yield Finding("no_cii", f"The CII does not apply to a ship under {LEAST_GROSS_TONNAGE:,} GT.", "note")
