"""The Forecast pane's last view: the prediction set against what a logged voyage did."""

import numpy as np

from analysis.api import VoyageReplay
from analysis.api.frontend import fouling_during, replay_in
from tui.panes.base import Panes
from tui.widgets.chart import Series, draw_chart
from tui.widgets.lines import Line, finding_lines, wrapped


def replay_of(panes: Panes) -> tuple[str, VoyageReplay]:
    """What was replayed, in words, and the replay. The hull is as it was on that voyage, or else clean."""
    session, voyage = panes.session, panes.session.chosen()
    folder = session.folder().with_settings(session.record, session.ship, session.sea_job.report)
    fouling_pct = 0.0 if panes.ship_state.is_clean else fouling_during(voyage)
    replay = session.sea_job.result(
        ("replay", session.key, voyage.id, fouling_pct),
        lambda: replay_in(folder, voyage.id, voyage.condition, fouling_pct),
    )
    return f"{voyage.id}, {f'hull then {fouling_pct:+.1f} %' if fouling_pct else 'clean hull'}", replay


def replay_view(panes: Panes, width: int, height: int) -> list[Line]:
    what, replay = replay_of(panes)
    lines = wrapped(f"{what}: {replay.headline}", width, "heading")
    time_s, each_height = [hour.time.timestamp() for hour in replay.hours], (height - len(lines) - 2) // 2
    for name, unit in (("speed_loss_kn", "speed loss, kn"), ("rpm_drop", "rpm drop")):
        series = [
            Series(
                side,
                mark,
                time_s,
                np.array([getattr(hour, f"{side}_{name}") for hour in replay.hours], float),
                role,
            )
            for side, mark, role in (("actual", ".", "text"), ("predicted", "o", "accent"))
        ]
        lines += draw_chart(series, width, each_height, unit).lines
    return [*lines, *finding_lines(replay.findings, width, 2)]
