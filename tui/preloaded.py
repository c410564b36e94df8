"""The panes and actions that need numpy, polars or plotext. They are imported after the first screen."""

from tui.actions.columns import open_columns
from tui.actions.exports import export_reports, export_rows
from tui.actions.options import open_options
from tui.actions.templates import open_templates
from tui.panes.account import AccountPane
from tui.panes.base import AppParts
from tui.panes.correct import CorrectPane
from tui.panes.filter import FilterPane
from tui.panes.forecast import ForecastPane, work_ahead
from tui.panes.result import ResultPane
from tui.panes.safety import SafetyPane
from tui.panes.trend import TrendPane

PARTS = AppParts(
    panes={
        "filter": FilterPane,
        "correct": CorrectPane,
        "result": ResultPane,
        "trend": TrendPane,
        "forecast": ForecastPane,
        "safety": SafetyPane,
        "account": AccountPane,
    },
    open_options=open_options,
    open_templates=open_templates,
    open_columns=open_columns,
    export_reports=export_reports,
    export_rows=export_rows,
    work_ahead_on_forecast=work_ahead,
)
