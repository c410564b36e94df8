"""The hull's state and the cleaning verdict as sentences, the same on every screen and report."""

from datetime import date

from analysis.formatting import counted, signed, with_interval
from analysis.performance.hull.results import (
    DETECTED_STEP,
    CleaningAdvice,
    CleaningReason,
    CleaningVerdict,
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
    DETECTED_STEP: "likely cleaning",
}
NO_HISTORY = "Hull: unknown, as no voyage has a usable result."
# By judgement.
_OLD_RESULT_DAYS = 30  # a hull value this much older than the last voyage is shown with its month
_MIN_GAP_DAYS = 2  # a shorter gap in the logs is not mentioned
_MIN_COSTED_LOSS_PCT = 0.5  # the cost of a smaller loss is not shown

_ANSWERS: dict[str, str] = {
    CleaningVerdict.DUE: "Clean her",
    CleaningVerdict.MAYBE_DUE: "Cleaning may be due",
    CleaningVerdict.NOT_DUE: "Cleaning not due",
    CleaningVerdict.UNKNOWN: "Not known whether to clean",
}
_REASONS: dict[str, str] = {
    CleaningReason.PAST_TRIGGER: "she is past the {trigger} % trigger",
    CleaningReason.NEAR_TRIGGER: "she is near or past the {trigger} % trigger",
    CleaningReason.WITHIN_TRIGGER: "she is within the {trigger} % trigger",
    CleaningReason.SUDDEN_LOSS: "the loss came at once, so check the sensors first",
    CleaningReason.SLOW_FROM_THE_START: "she was slow from the first log, so check the curve and inspect her",
    CleaningReason.DOES_NOT_PAY: "in the water it would not pay back within a year",
    CleaningReason.MAY_NOT_PAY: "in the water it may not pay back within a year",
    CleaningReason.WIDE_INTERVAL: "the logs leave it open",
    CleaningReason.CLEANED_SINCE: "she has been cleaned since her last result",
    CleaningReason.NO_CLEAN_STATE: "she has not slowed, but may have been foul from the first log",
    CleaningReason.TOO_LITTLE_DATA: "too little data",
    CleaningReason.WEATHER_NOT_CORRECTED: "the loss may be weather that was not logged",
    CleaningReason.LAST_VOYAGE_DIFFERS: "her last voyage is unlike the others",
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
    if hull.cleaning.reason == CleaningReason.TOO_LITTLE_DATA:
        return "Hull: too little data to tell."
    is_old = (review.voyages[-1].end.date() - hull.day).days > _OLD_RESULT_DAYS
    when = f" in {hull.day:%b %Y}" if is_old else ""
    return f"Hull{when}: {fouling(hull.fouling, any(each.own_baseline for each in review.voyages))}."


def headline(review: ShipReview) -> str:
    """The state and the verdict, without its reason."""
    if review.hull is None or review.hull.cleaning.reason == CleaningReason.TOO_LITTLE_DATA:
        return hull_now(review)
    return f"{hull_now(review)} {_ANSWERS[review.hull.cleaning.verdict]}."


def cleaning(advice: CleaningAdvice) -> str:
    """The cleaning verdict, with its payback time or else its reason."""
    answer = _ANSWERS[advice.verdict]
    reason = _REASONS[advice.reason].format(trigger=f"{-advice.trigger_pct:g}")
    if advice.payback is None or advice.reason not in (
        CleaningReason.PAST_TRIGGER,
        CleaningReason.NEAR_TRIGGER,
    ):
        return f"{answer}: {reason}."
    payback = advice.payback
    latest = "never" if payback.latest_days is None else f"{payback.latest_days:.0f}"
    return f"{answer}: it pays back in {payback.days:.0f} days ({payback.soonest_days:.0f} to {latest})."


def _daily_cost(advice: CleaningAdvice) -> str:
    fuel = f"{signed(advice.extra_fuel_t_day)} ±{advice.extra_fuel_uncertainty_t_day:.1f} t fuel"
    money = "" if advice.extra_cost_day is None else f", {advice.extra_cost_day:+,.0f} {advice.currency}"
    return f"The loss takes, in a day at sea, {fuel}, {signed(advice.extra_co2_t_day, 0)} t CO2{money}."


def _payback_basis(advice: CleaningAdvice) -> str:
    """The prices and the gain behind the verdict. Empty if a cleaning is not being considered."""
    if (
        advice.verdict not in (CleaningVerdict.DUE, CleaningVerdict.MAYBE_DUE)
        and advice.reason != CleaningReason.DOES_NOT_PAY
    ):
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
    sign = "-" if found.pct_per_month < 0 else "+"
    return f"No slowing is shown {since}: {sign}{speed}."


def step(found: HullStep) -> str:
    """A step's size and date. If no event explains it, the sentence asks what happened."""
    size, day = with_interval(found.size_pct, found.uncertainty_pct), short_date(found.day)
    if found.event is not None:
        return f"The {EVENT_NAMES[found.event]} of {day}: {size}."
    stay = f", in a gap of {found.stay_days:.0f} days" if found.stay_days >= _MIN_GAP_DAYS else ""
    if found.size_pct > 0:
        return f"Was she cleaned about {day}? {size}{stay}."
    return f"Did she lie idle, or a sensor change, about {day}? {size}{stay}."


def costs(hull: HullHistory) -> list[str]:
    """Up to two sentences: what the loss costs a day, and the figures behind the cleaning verdict."""
    advice = hull.cleaning
    has_loss = (
        hull.fouling.value_pct < -_MIN_COSTED_LOSS_PCT and advice.reason != CleaningReason.TOO_LITTLE_DATA
    )
    return list(filter(None, (_daily_cost(advice) if has_loss else "", _payback_basis(advice))))


def summary(review: ShipReview) -> list[str]:
    """The hull's state, the cleaning verdict and the costs."""
    hull = review.hull
    return [hull_now(review), *([cleaning(hull.cleaning), *costs(hull)] if hull else [])]


def short_date(day: date) -> str:
    return f"{day.day} {day:%b %Y}"
