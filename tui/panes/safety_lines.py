"""The parts of the Safety pane that are words and figures."""

from collections.abc import Sequence

from analysis.api import Alternative
from analysis.api.frontend import Assessment, SafetyAdvice, safety_sentences
from analysis.formatting import figure
from tui.widgets.lines import Line, fitted, line, wrapped

_BAR_CELLS = 8  # at the limit


def factor_bars(judged: Assessment) -> list[Line]:
    """A factor over its limit is red only where the verdict counts it so."""
    dangers = {reason.kind for reason in judged.reasons if reason.level == "danger"}
    lines = [line((" Of its limit".ljust(28 + _BAR_CELLS) + "1", "heading"))] * bool(judged.factors)
    for factor in judged.factors:
        cells = min(round(_BAR_CELLS * factor.dangerousness), _BAR_CELLS + 4)
        bar = ("=" * min(cells, _BAR_CELLS)).ljust(_BAR_CELLS) + "|" + "#" * (cells - _BAR_CELLS)
        lines.append(
            line(
                f" {fitted(factor.label, 21)} {min(factor.dangerousness, 9.99):4.2f} ",
                (bar, "danger" if factor.name in dangers else "text"),
            )
        )
    return lines


def losses(judged: Assessment) -> list[Line]:
    if judged.speed_loss_kn is None:
        return [line((" Her speed here is not known.", "caution"))]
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


def advice_lines(advice: SafetyAdvice, width: int) -> list[Line]:
    """Every option in brief. The first is the one that `a` takes."""
    lines = [line((f" {safety_sentences.NOTHING_IS_SAFE}", "heading"))] * advice.nothing_is_safe
    for number, alternative in enumerate(advice.alternatives):
        course = safety_sentences.true_course(alternative.course_deg)
        option = f"{course} at {alternative.speed_kn:g} kn: {alternative.verdict}"
        if number:
            lines.append(line(f"  or {'heave to, ' * (alternative.kind == 'heave_to')}{option}"))
        else:
            lines.append(
                line(
                    (
                        f" {'Heave to,' if alternative.kind == 'heave_to' else 'Try'} {option} (key a)",
                        "heading",
                    )
                )
            )
        if alternative.turns_through_worse or alternative.turns_through_beam:
            through = "more danger" if alternative.turns_through_worse else "a beam sea"
            lines.append(line((f"     turning through {through}", "danger")))
    if advice.heave_to_anyway:
        lines += wrapped(
            safety_sentences.HEAVE_TO_ANYWAY, width, "text" if advice.alternatives else "heading"
        )
    return lines


def margin_lines(unsafe: Sequence[Alternative]) -> list[Line]:
    if not unsafe:
        return []
    worst = "danger" if any(each.verdict == "danger" for each in unsafe) else "caution"
    places = (
        safety_sentences.true_course(each.course_deg) if each.kind == "course" else f"{each.speed_kn:g} kn"
        for each in unsafe
    )
    return [line((f" Little margin, with {worst} close by:", worst)), line(f"   {', '.join(places)}")]
