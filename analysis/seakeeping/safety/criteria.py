"""The one list of criteria. It sets every verdict, gives its reasons, and tells the advice what to avoid."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from math import inf, log, sqrt
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from analysis.findings import Finding
from analysis.seakeeping import cases
from analysis.seakeeping.hull.body import Body
from analysis.seakeeping.hull.loading import Loading, period_contradicts_gm
from analysis.seakeeping.safety import factors, imo
from analysis.seakeeping.safety.exposure import Exposure
from analysis.seakeeping.sea import is_storm
from analysis.ship.safety_limits import SafetyLimits

RollKind = Literal["angle", "acceleration", "stability"]
HEAVY_SEA_M = 6.0
LEAST_GM_M = 0.15  # 2008 Intact Stability Code, A 2.2.4
LOW_GM, GM_MATTERS, _COMBINED = "low_gm", "gm_matters", "combined_motions"
OF_ISPI = (*factors.FACTORS, _COMBINED)  # kinds
NO_HEADWAY = Finding("no_headway", "At this engine setting the ship cannot keep headway, and may not steer.")
_LARGEST_OVER_RMS = 3.72  # of 1,000 Rayleigh peaks, which take about three hours
_STRICTER = "ISPI allows more roll than crew and lashings can bear."
_ONE_FACTOR = "One factor alone at its limit gives an ISPI of only 0.94."
_FACTORS_OF_ROLL: dict[int, RollKind] = {factors.ROLL: "angle", factors.LATERAL_ACCELERATION: "acceleration"}
_FACTOR_WORDS = {
    factors.DECK_WETNESS: "Seas on the foredeck are {how} their limit.",
    factors.SLAMMING: "Slamming of the fore bottom is {how} its limit.",
    factors.ROLL: "Roll is {how} the angle that ISPI allows.",
    factors.VERTICAL_ACCELERATION: "Vertical acceleration at the bow is {how} its limit.",
    factors.LATERAL_ACCELERATION: "Lateral acceleration on deck is {how} its limit.",
}


@dataclass(frozen=True)
class Criterion:
    """`measure` gives a value for each case, and it counts from `caution` and from `danger`.

    `message` may hold {value}, and {how} for "near" or "over". Of two with one kind, the graver is told.
    `beyond_ispi` says why ISPI does not show it. A standing criterion is the same on any course and at any
    speed. Advice never makes one of roll worse, and never leads into one that bars it.
    """

    kind: str
    label: str
    message: str
    measure: Callable[[Exposure], ArrayLike]
    caution: float = 1.0
    danger: float = inf
    beyond_ispi: str = ""
    of_roll: RollKind | None = None
    is_standing: bool = False
    bars_advice: bool = False


def criteria_of(limits: SafetyLimits, lashing_deg: float, loading: Loading, body: Body) -> list[Criterion]:
    """In the order in which reasons of one level are told."""
    rolling = _of_rolling(limits, lashing_deg)
    return [
        *_of_loading(loading, body),
        *rolling,
        *_of_following_and_beam_seas(body.lpp_m),
        *_of_ispi(limits.caution_level),
        Criterion(
            "propeller_racing",
            "propeller racing",
            "The propeller races, with part of it often out of the water. Ease the rpm or deepen the stern.",
            lambda met: met.racing,
        ),
        Criterion(
            GM_MATTERS,
            "the real GM is needed",
            "Roll is a risk at another GM that she may well have. Enter the real GM.",
            partial(_rolls_at_another_gm, rolling),
            beyond_ispi="ISPI is for the estimated GM alone.",
            of_roll="stability",
        ),
        _if_found(NO_HEADWAY, "no headway", lambda met: met.no_headway, "ISPI does not judge handling."),
        *_of_doubtful_weather(),
    ]


def _of_loading(loading: Loading, body: Body) -> list[Criterion]:
    standing = partial(Criterion, is_standing=True, beyond_ispi="ISPI does not judge stability.")
    return [
        standing(
            LOW_GM,
            "GM below IMO's minimum",
            f"GM {loading.gm_m:.3g} m is below IMO's minimum of {LEAST_GM_M} m: she is safe in no sea.",
            lambda _: loading.gm_m < LEAST_GM_M,
            danger=1,
        ),
        standing(
            "roll_period_mismatch",
            "roll period and GM disagree",
            f"A roll period of {loading.roll_period_s:.1f} s does not fit a GM of {loading.gm_m:.2f} m. "
            "Check both: a slow roll means less GM.",
            lambda _: period_contradicts_gm(loading, body),
        ),
    ]


def _of_rolling(limits: SafetyLimits, lashing_deg: float) -> list[Criterion]:
    near = limits.caution_level
    parametric = partial(
        Criterion,
        "parametric_roll",
        "parametric roll",
        beyond_ispi="ISPI cannot see parametric roll.",
        of_roll="stability",
    )
    lashing = f"{'her' if limits.lashing_roll_deg else 'an assumed'} lashing limit of {lashing_deg:g} deg"
    bridge_danger_g = limits.lateral_acceleration_g / sqrt(-2 * log(limits.lateral_acceleration_probability))
    return [
        parametric(
            "Parametric roll: the waves vary her GM in time with her roll. It can grow large very suddenly.",
            lambda met: met.rolling.parametric_large,
            danger=1,
        ),
        parametric(
            "Parametric roll can start: the waves vary her GM in time with her roll.",
            lambda met: met.rolling.parametric_onset,
        ),
        Criterion(
            "stability_on_crest",
            "stability on a crest",
            "A crest that stays amidships can take all her GM, and she may heel suddenly. Slow down.",
            lambda met: met.rolling.crest_loss,
            beyond_ispi="ISPI cannot see the loss of stability on a crest.",
            of_roll="stability",
            bars_advice=True,
        ),
        Criterion(
            "roll_lashing_limit",
            "lashings at risk",
            f"She may roll to {{value:.0f}} deg, {{how}} {lashing}.",
            lambda met: _LARGEST_OVER_RMS * met.rolling.rms_deg,
            near * lashing_deg,
            lashing_deg,
            _STRICTER,
            "angle",
        ),
        Criterion(
            "bridge_lateral_acceleration",
            "bridge acceleration",
            "Lateral acceleration on the bridge is {value:.2f} g rms. Work stops at "
            f"{limits.working_lateral_rms_g:g} g; from {bridge_danger_g:.2f} g people are thrown.",
            lambda met: met.rolling.bridge_rms_g,
            near * min(limits.working_lateral_rms_g, bridge_danger_g),
            bridge_danger_g,
            "ISPI takes lateral acceleration on deck, and it is greater on the bridge.",
            "acceleration",
        ),
        Criterion(
            "roll_working_limit",
            "heavy rolling",
            f"She rolls {{value:.1f}} deg rms, and the working limit is {limits.working_roll_rms_deg:g}.",
            lambda met: met.rolling.rms_deg,
            near * limits.working_roll_rms_deg,
            beyond_ispi=_STRICTER,
            of_roll="angle",
        ),
    ]


def _rolls_at_another_gm(rolling: list[Criterion], met: Exposure) -> ArrayLike:
    def counts(met: Exposure) -> np.ndarray:
        return np.asarray(np.any([np.asarray(each.measure(met)) >= each.caution for each in rolling], axis=0))

    return met.at_other_gms is not None and counts(replace(met, rolling=met.at_other_gms)) & ~counts(met)


def _of_following_and_beam_seas(lpp_m: float) -> list[Criterion]:
    barring = partial(
        Criterion, beyond_ispi="ISPI cannot see the dangers of a following sea.", bars_advice=True
    )
    surf, high = (imo.WARNINGS[each] for each in (imo.SURF_RIDING, imo.HIGH_WAVES))
    return [
        barring(
            surf.kind,
            "surf-riding",
            surf.message,
            lambda met: met.imo[:, imo.SURF_RIDING] & (met.cases.whole_height_m > imo.HIGH_SEA * lpp_m),
            danger=1,
        ),
        barring(surf.kind, "surf-riding", surf.message, lambda met: met.imo[:, imo.SURF_RIDING]),
        barring(high.kind, "high waves from astern", high.message, lambda met: met.imo[:, imo.HIGH_WAVES]),
        barring(
            "beam_sea",
            "heavy beam sea",
            f"A sea of {HEAVY_SEA_M:g} m or more is on the beam, or may be. Do not lie in the trough.",
            lambda met: met.cases.is_abeam(HEAVY_SEA_M),
            beyond_ispi="ISPI is often least in a beam sea, where one steep wave can knock her down.",
        ),
    ]


def _of_ispi(caution_level: float) -> list[Criterion]:
    """The paper's factors but propeller racing, which is judged at a deeper limit."""

    def factor(place: int, met: Exposure) -> ArrayLike:
        return met.factors[:, place]

    def beyond_any_one(met: Exposure) -> ArrayLike:
        most = met.factors[:, list(_FACTOR_WORDS)].max(axis=1)
        return np.where((most < caution_level) | ((most < 1) & (met.combined >= 1)), met.combined, 0)

    singles = [
        Criterion(
            name,
            label,
            _FACTOR_WORDS[place],
            partial(factor, place),
            caution_level,
            1,
            _ONE_FACTOR,
            _FACTORS_OF_ROLL.get(place),
        )
        for place, (name, (label, _)) in enumerate(factors.FACTORS.items())
        if place in _FACTOR_WORDS
    ]
    message = "Her motions together are {how} the limit of ISPI."
    return [*singles, Criterion(_COMBINED, "her motions together", message, beyond_any_one, caution_level, 1)]


def _of_doubtful_weather() -> list[Criterion]:
    doubt = partial(_if_found, beyond_ispi="ISPI is only as good as the sea that is given.", is_standing=True)
    return [
        doubt(
            cases.STORM_WIND,
            "storm wind",
            lambda met: is_storm(met.cases.wind_ms),
            beyond_ispi="ISPI does not judge the wind.",
        ),
        doubt(cases.SEA_TOO_LOW, "sea too low", lambda met: met.cases.too_low),
        doubt(cases.NO_WIND_SEA, "wind sea not known", lambda met: met.cases.wind_sea_lacking),
        doubt(cases.TOO_STEEP, "waves too steep to be real", lambda met: met.cases.too_steep),
    ]


def _if_found(
    finding: Finding,
    label: str,
    measure: Callable[[Exposure], ArrayLike],
    beyond_ispi: str,
    is_standing: bool = False,
) -> Criterion:
    return Criterion(
        finding.kind, label, finding.message, measure, beyond_ispi=beyond_ispi, is_standing=is_standing
    )
