"""The hull's state and the cleaning verdict in an officer's words, the same on every screen and report."""

from datetime import date

from analysis.formatting import counted, signed, with_interval
from analysis.performance.hull.results import (
    DUE,
    FOUND,
    MAYBE_DUE,
    NOT_DUE,
    UNKNOWN,
    CleaningAdvice,
    Fouling,
    HullHistory,
    HullStep,
)
from analysis.performance.results import ShipReview

EVENT_NAMES = {
    "dry_dock": "docking",
    "hull_cleaning": "cleaning",
    "propeller_polish": "propeller polish",
    "retrofit": "retrofit",
    FOUND: "likely cleaning",
}
NO_HISTORY = "Hull: unknown, as no voyage has a usable result."
_ANSWERS = {
    DUE: "Clean her",
    MAYBE_DUE: "Cleaning may be due",
    NOT_DUE: "Cleaning not due",
    UNKNOWN: "Not known whether to clean",
}
_REASONS = {
    "past trigger": "she is past the {trigger} % trigger",
    "near trigger": "she is near or past the {trigger} % trigger",
    "within trigger": "she is within the {trigger} % trigger",
    "sudden loss": "the loss came at once, so check the sensors first",
    "slow from the start": "she was slow from the first log, so check the curve and inspect her",
    "does not pay": "in the water it would not pay back within a year",
    "may not pay": "in the water it may not pay back within a year",
    "wide interval": "the logs leave it open",
    "cleaned since": "she has been cleaned since her last result",
    "no clean state": "she has not slowed, but may have been foul from the first log",
    "too little data": "too little data",
    "weather not corrected": "the loss may be weather that was not logged",
    "last voyage differs": "her last voyage is unlike the others",
}


def fouling(lost: Fouling, has_own_baseline: bool) -> str:
    """Such as "5.2 ±1.4 % slower than after the docking of Mar 2024"."""
    size = with_interval(abs(lost.value_pct), lost.uncertainty_pct).lstrip("+")
    if lost.since is None:
        against = "her baseline" if has_own_baseline else "a clean hull"
    elif lost.after is None:
        against = f"in {lost.since:%b %Y}"
    else:
        against = f"after the {EVENT_NAMES[lost.after]} of {lost.since:%b %Y}"
    return f"{size} {'faster' if lost.value_pct > 0 else 'slower'} than {against}"


def hull_now(review: ShipReview) -> str:
    if (hull := review.hull) is None:
        return NO_HISTORY
    if hull.cleaning.reason == "too little data":
        return "Hull: too little data to tell."
    is_old = (review.voyages[-1].end.date() - hull.day).days > 30
    when = f" in {hull.day:%b %Y}" * is_old
    return f"Hull{when}: {fouling(hull.fouling, any(each.own_baseline for each in review.voyages))}."


def headline(review: ShipReview) -> str:
    """The state and the verdict, without its reason."""
    if review.hull is None or review.hull.cleaning.reason == "too little data":
        return hull_now(review)
    return f"{hull_now(review)} {_ANSWERS[review.hull.cleaning.verdict]}."


def cleaning(advice: CleaningAdvice) -> str:
    answer = _ANSWERS[advice.verdict]
    reason = _REASONS[advice.reason].format(trigger=f"{-advice.trigger_pct:g}")
    if advice.payback is None or advice.reason not in ("past trigger", "near trigger"):
        return f"{answer}: {reason}."
    payback = advice.payback
    latest = "never" if payback.latest_days is None else f"{payback.latest_days:.0f}"
    return f"{answer}: it pays back in {payback.days:.0f} days ({payback.soonest_days:.0f} to {latest})."


def _daily_cost(advice: CleaningAdvice) -> str:
    fuel = f"{signed(advice.extra_fuel_t_day)} ±{advice.extra_fuel_uncertainty_t_day:.1f} t fuel"
    money = "" if advice.extra_cost_day is None else f", {advice.extra_cost_day:+,.0f} {advice.currency}"
    return f"The loss takes, in a day at sea, {fuel}, {signed(advice.extra_co2_t_day, 0)} t CO2{money}."


def _payback_basis(advice: CleaningAdvice) -> str:
    """The prices and the gain that the verdict rests on. Empty where no cleaning is in question."""
    if advice.verdict not in (DUE, MAYBE_DUE) and advice.reason != "does not pay":
        return ""
    whose = f"by {counted(advice.own_cleanings, 'cleaning')} of hers" if advice.own_cleanings else "assumed"
    share = f"{100 * advice.won_back_share:.0f} % of the loss seen, {whose}"
    gain = f"A cleaning wins back {advice.gain_pct:.1f} % ({share})"
    if advice.fuel_price_per_t is None or advice.cleaning_cost is None:
        return f"{gain}. For the payback, give the fuel price and the cleaning's cost."
    at_sea = f", {100 * advice.payback.sea_share:.0f} % of days at sea" if advice.payback else ""
    return (
        f"{gain}; fuel {advice.fuel_price_per_t:,.0f} {advice.currency} a tonne, "
        f"cleaning {advice.cleaning_cost:,.0f} {advice.currency}{at_sea}."
    )


def rate(hull: HullHistory) -> str:
    if (found := hull.rate) is None:
        return "The fouling rate is not known yet."
    since = f"since {short_date(found.since)}" if found.after else "over these logs"
    speed = f"{abs(found.pct_per_month):.2f} ±{found.uncertainty_pct_per_month:.2f} points a month"
    if found.is_slowing:
        return f"Slowing by {speed} {since}."
    return f"No slowing is shown {since}: {'+-'[found.pct_per_month < 0]}{speed}."


def step(found: HullStep) -> str:
    """A question, for one that no event explains."""
    size, day = with_interval(found.size_pct, found.uncertainty_pct), short_date(found.day)
    if found.event is not None:
        return f"The {EVENT_NAMES[found.event]} of {day}: {size}."
    stay = f", in a gap of {found.stay_days:.0f} days" * (found.stay_days >= 2)
    if found.size_pct > 0:
        return f"Was she cleaned about {day}? {size}{stay}."
    return f"Did she lie idle, or a sensor change, about {day}? {size}{stay}."


def costs(hull: HullHistory) -> list[str]:
    """What the loss costs, and what the cleaning verdict rests on, where either is worth saying."""
    advice = hull.cleaning
    is_known = hull.fouling.value_pct < -0.5 and advice.reason != "too little data"
    return list(filter(None, (_daily_cost(advice) if is_known else "", _payback_basis(advice))))


def summary(review: ShipReview) -> list[str]:
    """All that a superintendent asks first."""
    hull = review.hull
    return [hull_now(review), *([cleaning(hull.cleaning), *costs(hull)] if hull else [])]


def short_date(day: date) -> str:
    return f"{day.day} {day:%b %Y}"
