"""What an account gives. Nothing heavy is imported here. None means unknown, and never zero."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from analysis.errors import InputError, suggest
from analysis.findings import Finding

RECENT = timedelta(days=60)  # until a year's logs are this long, the year before says more; by judgement


@dataclass(frozen=True)
class FuelUse:
    """One consumer's fuel of one grade. `estimated_t` is the part that no meter or report gives."""

    consumer: str
    grade: str | None
    fuel_t: float
    co2_t: float | None
    estimated_t: float


@dataclass(frozen=True)
class Totals:
    """The sums over a period. They include the estimated parts, and leave out what no log covers.

    At sea is under way, and in port is any other time: at a berth, at anchor or drifting. With
    `hours_unknown` they add up to the period. `logged_share` is the share of it that any log covers.
    """

    counted_from: datetime
    counted_until: datetime
    logged_share: float
    hours_at_sea: float | None
    hours_in_port: float | None
    hours_unknown: float
    distance_nm: float | None
    estimated_distance_nm: float
    mean_speed_kn: float | None
    mean_rpm: float | None
    slip_pct: float | None
    fuel_t: float | None
    estimated_fuel_t: float
    fuel_in_port_t: float | None
    co2_t: float | None
    fuels: tuple[FuelUse, ...]

    @property
    def period_s(self) -> tuple[float, float]:
        """In seconds since 1970."""
        return self.counted_from.timestamp(), self.counted_until.timestamp()

    def fuel_of(self, consumer: str) -> float | None:
        parts = [each.fuel_t for each in self.fuels if each.consumer == consumer]
        return sum(parts) if parts else None


@dataclass(frozen=True)
class DayAccount(Totals):
    """One report, or a logger's day from noon to noon UTC. The position and the stock are at its end."""

    lat: float | None
    lon: float | None
    on_board_t: float | None


@dataclass(frozen=True)
class FuelSplit:
    """Where the main engine's fuel at sea went. The parts add up to it.

    `calm_water_t` is what a clean hull needs for the speed that she made. `weather_t` is None if the weather
    was not corrected for. `not_analysed_t` was burnt in hours that the filters leave out.
    """

    calm_water_t: float
    weather_t: float | None
    hull_t: float
    hull_uncertainty_t: float
    not_analysed_t: float


@dataclass(frozen=True)
class StockCheck:
    """The fall in the fuel on board against the fuel logged as burnt, over the same hours.

    A positive difference left the tanks and is not in the log. A grade of None is all grades together.
    """

    grade: str | None
    hours: float
    stock_fall_t: float
    burnt_t: float
    difference_t: float
    on_board_t: float


@dataclass(frozen=True)
class VoyageAccount(Totals):
    """A voyage and the port stay after it. So each row of the logs counts in exactly one voyage.

    `gap_h` is the time on passage with no miles or no main engine fuel: both totals are then too low.
    """

    id: str
    start: datetime
    end: datetime
    from_port: str | None
    to_port: str | None
    from_position: tuple[float, ...] | None
    to_position: tuple[float, ...] | None
    condition: str | None
    gap_h: float
    cargo_t: float | None
    eeoi: float | None  # g of CO2 per tonne of cargo and mile
    fuel_split: FuelSplit | None
    stocks: tuple[StockCheck, ...]
    findings: tuple[Finding, ...]
    days: tuple[DayAccount, ...] | None = None


@dataclass(frozen=True)
class CiiCase:
    """The CII that the year would have had with one thing changed."""

    attained_cii: float
    rating: str
    change_pct: float


@dataclass(frozen=True)
class CiiMargin:
    """The change in CO2 over the same miles that reaches another letter."""

    rating: str
    boundary_cii: float
    change_pct: float
    change_co2_t: float


@dataclass(frozen=True)
class YearAccount(Totals):
    """A calendar year, or the part of it from the first log to the last. Its CII is indicative.

    `no_rating` says why there is no letter. `with_gaps` adds the fuel that the logs may be missing.
    """

    year: int
    complete: bool
    share_of_year: float  # of the calendar year, that any log covers
    eeoi: float | None
    attained_cii: float | None
    required_cii: float | None
    boundaries: tuple[float, ...] | None = None
    rating: str | None = None
    no_rating: Finding | None = None
    to_better: CiiMargin | None = None
    to_worse: CiiMargin | None = None
    with_gaps: CiiCase | None = None
    knot_less: CiiCase | None = None
    cleaned: CiiCase | None = None
    findings: tuple[Finding, ...] = ()

    @property
    def rating_with_gaps(self) -> str | None:
        return self.with_gaps.rating if self.with_gaps else self.rating


@dataclass(frozen=True)
class ShipAccount:
    """Voyages and years are oldest first. `cii_capacity` is her deadweight or gross tonnage, by her type."""

    ship: str
    simulated: bool
    voyages: tuple[VoyageAccount, ...]
    years: tuple[YearAccount, ...]
    total: Totals
    cii_ship_type: str | None
    cii_capacity: float | None
    findings: tuple[Finding, ...]

    @property
    def latest_year(self) -> YearAccount | None:
        """The year so far, or in its first weeks the year before."""
        long_enough = [each for each in self.years[-2:] if each.counted_until - each.counted_from >= RECENT]
        return next(reversed(long_enough or self.years), None)

    def findings_on(self, voyage: VoyageAccount) -> list[Finding]:
        """The voyage's own findings, the ship's notes, and those of her warnings that bear on any voyage."""
        kinds = {"fuel_meter", "sources_differ", "unreadable", "no_fuel", "fuel_not_counted"}
        kinds |= {"co2_unknown"} if voyage.co2_t is None else set()
        of_ship = (each for each in self.findings if each.level == "note" or each.kind in kinds)
        return sorted([*voyage.findings, *of_ship], key=lambda each: each.rank)

    def voyage(self, voyage_id: str) -> VoyageAccount:
        voyages = {voyage.id: voyage for voyage in self.voyages}
        if voyage_id not in voyages:
            raise InputError(f"{self.ship} has no voyage {voyage_id}", suggest(voyage_id, voyages))
        return voyages[voyage_id]
