"""The Forecast pane's last view: the prediction set against what a logged voyage did."""

import numpy as np

from analysis.passage.replay import Replay, replay_voyage
from tui.panes.base import Panes
from tui.widgets.chart import Series, draw_chart
from tui.widgets.lines import Line, finding_lines, wrapped


def replay_of(panes: Panes) -> tuple[str, Replay]:
    """With what was replayed, in words. If fouling is counted, it is that voyage's own, not today's."""
    session, voyage = panes.session, panes.session.chosen()
    ship, folder = session.ship, session.folder()
    is_fouled = not panes.ship_state.is_clean and voyage.is_sound and not voyage.own_baseline
    fouling_pct = round(min(voyage.performance_value_pct or 0.0, 0.0), 1) if is_fouled else 0.0
    replay = session.sea_job.result(
        ("replay", session.key, voyage.id, fouling_pct),
        lambda: replay_voyage(ship, folder.rows(voyage.id), voyage.condition, fouling_pct),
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
