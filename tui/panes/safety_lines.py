"""The parts of the Safety pane that are words and figures."""

from collections.abc import Sequence

from analysis.findings import Finding
from analysis.passage.wording import spoken
from analysis.seakeeping.safety.advice import Alternative, danger_in_turn, unsafe_neighbours, ways_out
from analysis.seakeeping.safety.imo import WARNINGS
from analysis.seakeeping.safety.results import Assessment
from analysis.seakeeping.sea import Sea
from analysis.seakeeping.seakeeper import Seakeeper
from analysis.units import KNOT_MS
from analysis.wording import figure
from tui.widgets.lines import Line, finding_lines, fitted, line

_BAR_CELLS = 8  # at the limit


def sea_in_words(sea: Sea | None, origin: str) -> str:
    parts = []
    for name, waves in (("sea", sea.wind_sea), ("swell", sea.swell)) if sea else ():
        if waves:
            bearing = "?" if waves.from_deg is None else f"{waves.from_deg:03.0f}"
            parts.append(
                f"{name} {figure(waves.height_m, 1)} m "
                f"{figure(waves.period_s, 0).replace('-', '?')} s from {bearing}"
            )
    has_wind = sea is not None and sea.wind_speed_ms is not None
    parts.append(f"wind {(sea.wind_speed_ms or 0) / KNOT_MS:.0f} kn" if sea and has_wind else "no wind given")
    return f"{origin}: " * bool(origin) + ", ".join(parts)


def factor_bars(judged: Assessment) -> list[Line]:
    lines = [line((" Of its limit".ljust(28 + _BAR_CELLS) + "1", "heading"))]
    for factor in judged.factors:
        cells = min(round(_BAR_CELLS * factor.dangerousness), _BAR_CELLS + 4)
        bar = ("=" * min(cells, _BAR_CELLS)).ljust(_BAR_CELLS) + "|" + "#" * (cells - _BAR_CELLS)
        lines.append(
            line(
                f" {fitted(factor.label, 21)} {min(factor.dangerousness, 9.99):4.2f} ",
                (bar, "danger" if factor.dangerousness >= 1 else "text"),
            )
        )
    return lines


def losses(judged: Assessment) -> list[Line]:
    if judged.speed_loss_kn is None:
        return [line((" Her speed here is not known.", "caution")), []]
    return [
        line(
            f" Makes {judged.attained_speed_kn:.1f} kn: "
            f"loss {judged.speed_loss_kn:z.1f} kn, {judged.rpm_drop:z.1f} rpm"
        ),
        line(
            f" Nakamura-Naito, linear: {figure(judged.linear_speed_loss_kn, 1)} kn, "
            f"{figure(judged.linear_rpm_drop, 1)} rpm"
        ),
    ]


def advice_lines(keeper: Seakeeper, sea: Sea, judged: Assessment) -> list[Line]:
    """Every option. The first is the one that `a` takes."""
    case = keeper, sea, judged.course_deg, judged.speed_kn
    if judged.verdict in ("safe", "unknown"):
        return _margin(judged, unsafe_neighbours(*case)) if judged.verdict == "safe" else []
    ways, lines = ways_out(*case), []
    if not ways:
        lacking = "keeps steerage way" if judged.verdict == "danger" else "is safe"
        return [line((f" No course or speed {lacking}.", "heading"))]
    if ways[0].verdict == "danger":
        lines.append(line((" Nothing is out of danger. The least bad:", "heading")))
    for way in ways:
        option = f"{way.course_deg:03.0f} at {way.speed_kn:g} kn: {way.verdict}, ISPI {way.ispi:.2f}"
        lines.append(
            line((f" Try {option} (key a)", "heading")) if way is ways[0] else line(f"  or {option}")
        )
        if (peak := danger_in_turn(*case, way)) is not None:
            lines.append(line((f"     turning through danger, ISPI {peak:.2f}", "danger")))
    return lines


def _margin(judged: Assessment, unsafe: Sequence[Alternative]) -> list[Line]:
    if not unsafe:
        return []
    worst = "danger" if any(each.verdict == "danger" for each in unsafe) else "caution"
    places = (
        f"{each.course_deg:03.0f}" if each.speed_kn == judged.speed_kn else f"{each.speed_kn:g} kn"
        for each in unsafe
    )
    return [line((f" Little margin, with {worst} close by:", worst)), line(f"   {', '.join(places)}")]


def warning_lines(findings: Sequence[Finding], width: int, height: int) -> list[Line]:
    """The IMO dangers by name alone, so that none is cut; `i` has their sentences."""
    imo = [each for each in findings if each.kind in {warning.kind for warning in WARNINGS}]
    named = [Finding("imo", ", ".join(spoken(each.kind) for each in imo).capitalize())] if imo else []
    return finding_lines([*named, *(each for each in findings if each not in imo)], width, height)
