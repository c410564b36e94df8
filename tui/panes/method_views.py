"""What a method worked out on the way: the gains that calibrated learnt, and MISO's tables and charts."""

import numpy as np

from analysis.api.frontend import Calibration, MisoResult, VoyageDetail, VoyageRows, fit_shifted_curve
from analysis.formatting import counted, duration, figure, signed
from tui.widgets.chart import Series, column_means, draw_chart
from tui.widgets.lines import Line, line, side_by_side, wrapped
from tui.widgets.table import Cells, Column, plain_table

_MARKS = {"current": "c", "waves": "~", "wind": "/"}
_GAINS_EXPLAINED = (
    "A gain of 1.20 means that this ship loses 20 % more than the "
    "formula says. Wind and sea come together, so "
    "one may be given some of the other's loss; their sum is what "
    "the hull figure rests on. With little data the "
    "gains stay near 1."
)


def learnt(calibration: Calibration, width: int) -> list[Line]:
    lead = f" Learnt from {counted(calibration.voyages, 'voyage')} ({duration(calibration.hours)} at sea)."
    rows = [(gain.cause, f"{gain.value:.2f} ±{gain.uncertainty:.2f}") for gain in calibration.gains]
    table = (
        plain_table((Column("Cause", 16), Column("Gain", 12)), rows, width)
        if rows
        else [line(" Too little to learn from.")]
    )
    return [line((lead, "heading")), [], *table, [], *wrapped(_GAINS_EXPLAINED, width)]


def miso_tables(detail: VoyageDetail, result: MisoResult, iso_rows: VoyageRows, width: int) -> list[Line]:
    def spread(value: float | None, error: float | None, digits: int) -> str:
        return "-" if value is None else f"{figure(value, digits)} ±{figure(error, digits)}"

    columns = (
        Column("Input", 8),
        Column("Coherence", 9, ">"),
        Column("Gain, %", 14, ">"),
        Column("per", 12),
        Column("Delay, s", 10, ">"),
        Column("Speed, %", 9, ">"),
    )
    inputs: list[Cells] = [
        (
            each.name,
            f"{each.mean_coherence:.2f}",
            spread(each.gain, each.gain_uncertainty, 2),
            each.unit,
            spread(each.delay_s, each.delay_uncertainty_s, 0),
            signed(each.loss_pct),
        )
        for each in result.inputs
    ]
    inputs.append(("the rest", "", "", "", "", signed(result.performance_value_pct)))
    names = result.correlation_names
    matrix = [
        (name, *(signed(value, 2) for value in values))
        for name, values in zip(names, result.correlation, strict=True)
    ]
    return [
        line(
            (
                f" {detail.result.id}: MISO over {counted(result.blocks, 'block')} "
                "of 1024 rows. A dash is not identified.",
                "heading",
            )
        ),
        *plain_table(columns, inputs, width),
        [],
        *plain_table([Column("Correlation", 11), *(Column(name, 7, ">") for name in names)], matrix, width),
        [],
        *_fits(detail, iso_rows, width),
    ]


def _fits(detail: VoyageDetail, iso_rows: VoyageRows, width: int) -> list[Line]:
    used, speed_kn = detail.rows.used, detail.rows.measured.speed_kn
    points = {
        "raw": (used, detail.by_row["power_kw"]),
        "ISO 19030": (iso_rows.used, iso_rows.corrected_kw * iso_rows.to_reference),
        "MISO": (used, detail.by_row["corrected_kw"]),
    }
    rows = []
    for name, (chosen, power_kw) in points.items():
        if detail.curve and (fit := fit_shifted_curve(speed_kn[chosen], power_kw[chosen], detail.curve)):
            rows.append(
                (
                    name,
                    f"{fit.factor:.3g}",
                    f"{fit.exponent:.2f}",
                    signed(fit.shift_kn, 2),
                    figure(fit.r_squared, 2),
                    f"{fit.mape_pct:.1f}",
                )
            )
    titles = "B", "A", "V0, kn", "R2", "MAPE, %"
    return plain_table(
        [Column("P = B(V-V0)^A", 13), *(Column(title, 7, ">") for title in titles)], rows, width
    )


def miso_charts(detail: VoyageDetail, result: MisoResult, width: int, height: int) -> list[Line]:
    time_s = detail.rows.logged.time_s
    whole_s = float(time_s[0]), float(time_s[-1])
    histories = [
        Series(name, mark, *column_means(time_s, result.histories[f"{name}_kn"].to_numpy(), whole_s, width))
        for name, mark in (*_MARKS.items(), ("rest", "o"))
    ]
    decades = np.log10(result.frequencies_hz)
    coherence = [Series("", _MARKS[each.name], decades, each.coherence) for each in result.inputs]
    gains = [Series("", _MARKS[each.name], decades, each.gain_by_frequency) for each in result.inputs]
    half, top = width // 2, (height - 1) // 2 + 1
    return [
        line(
            (
                f" {detail.result.id}: the loss by cause over time, and how speed answers each by frequency.",
                "heading",
            )
        ),
        *draw_chart(histories, width, top, "speed, kn").lines,
        *side_by_side(
            draw_chart(coherence, half, height - 1 - top, "coherence", "log Hz", y_range=(0, 1)).lines,
            half,
            draw_chart(gains, half, height - 1 - top, "gain, % of speed", "log Hz").lines,
        ),
    ]
