"""The public Python API. These names keep working in every later release; nothing else is promised."""

from analysis.errors import InputError
from analysis.findings import Finding
from analysis.performance.hull.results import CleaningAdvice, Fouling, HullHistory, HullStep
from analysis.performance.results import DayResult, ShipReview, SpeedLoss, VoyageResult
from analysis.workspace.review import review_ship

__all__ = [
    "CleaningAdvice",
    "DayResult",
    "Finding",
    "Fouling",
    "HullHistory",
    "HullStep",
    "InputError",
    "ShipReview",
    "SpeedLoss",
    "VoyageResult",
    "review_ship",
]
