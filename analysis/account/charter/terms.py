"""The terms that owners and charterers dispute: each one's meaning, and its other usual reading."""

from collections.abc import Iterator

from analysis.account.charter.good_weather import BEAUFORT_TOP_KN
from analysis.ship.charter_terms import Charter

TermValue = bool | int | float | str


def disputed_terms(terms: Charter) -> Iterator[tuple[str, str, TermValue]]:
    """Each term's key in [charter], what its setting means, and another value."""

    def other(key: str, usual: TermValue, second: TermValue) -> TermValue:
        return second if getattr(terms, key) == usual else usual

    def choice(key: str, meanings: dict[TermValue, str]) -> tuple[str, str, TermValue]:
        first, second, *_ = meanings
        return key, meanings[getattr(terms, key)], other(key, first, second)

    force = terms.max_beaufort
    yield choice(
        "weather_source", {"log": "Weather by the ship's log", "hindcast": "Weather by the hindcast"}
    )
    yield (
        "max_beaufort",
        f"Wind up to force {force} ({BEAUFORT_TOP_KN[force]} kn)",
        other("max_beaufort", 4, 5),
    )
    yield choice(
        "wave_rule",
        {
            "combined": "Sea and swell taken together",
            "sea_and_swell": "Sea and swell each by itself",
            "none": "Waves are not tested",
        },
    )
    if terms.wave_rule != "none":
        waves = "Waves" if terms.wave_rule == "combined" else "Sea"
        yield "max_wave_m", f"{waves} up to {terms.max_wave_m:g} m", other("max_wave_m", 1.25, 2.0)
    if terms.wave_rule == "sea_and_swell":
        yield "max_swell_m", f"Swell up to {terms.max_swell_m:g} m", other("max_swell_m", 2.0, 1.25)
    yield choice("exclude_adverse_swell", {False: "Swell from ahead may count", True: "No swell from ahead"})
    yield choice("exclude_adverse_current", {True: "No adverse current", False: "Adverse current may count"})
    yield choice(
        "deduct_favourable_current", {False: "Owners keep a fair current", True: "A fair current is deducted"}
    )
    least = f"Periods of {terms.min_period_h:g} h or more" if terms.min_period_h else "Periods of any length"
    yield "min_period_h", least, other("min_period_h", 0, 24)
    yield choice("whole_days", {False: "Parts of a day may count", True: "Whole days, noon to noon"})
    yield (
        "speed_allowance_kn",
        f"'About' allows {terms.speed_allowance_kn:g} kn",
        other("speed_allowance_kn", 0.5, 0),
    )
    yield (
        "fuel_allowance_pct",
        f"'About' allows {terms.fuel_allowance_pct:g} % fuel",
        other("fuel_allowance_pct", 5, 0),
    )
    yield choice("consumers", {"main_engine": "The main engine's fuel", "all": "All consumers' fuel"})
    yield choice(
        "saving_from",
        {"allowance": "Fuel saved: below the allowance", "warranty": "Fuel saved: below the warranty"},
    )
    yield choice(
        "saving_speed",
        {"warranty": "Fuel saved: at warranted speed", "allowance": "Fuel saved: at the lowest speed"},
    )
    yield choice(
        "gain_speed",
        {"warranty": "Time gained: above the warranty", "allowance": "Time gained: above allowance"},
    )
    yield choice("offset_saving", {True: "Fuel saved offsets time lost", False: "Fuel saved is not offset"})


def term_text(value: TermValue) -> str:
    """As it is written in ship.toml or after --term."""
    return str(value).lower() if isinstance(value, bool | str) else f"{value:g}"
