"""The hours of a run as steps to show."""

import numpy as np

from analysis.dates import utc
from analysis.missing_values import first_known
from analysis.passage.results import PassageStep
from analysis.passage.seas import known, seas_of
from analysis.passage.simulator import Hours, channels_of, is_blank
from analysis.physics.spectra import developed_sea_period
from analysis.seakeeping.model import SeakeepingModel
from analysis.seakeeping.safety.factors import FACTORS
from analysis.seakeeping.safety.imo import WARNINGS
from analysis.seakeeping.safety.results import VERDICTS, Reason

_STOPPED = Reason("no_headway", "danger", "She cannot make headway along the track.", "no headway")


def steps_of(model: SeakeepingModel, hours: Hours) -> tuple[PassageStep, ...]:
    """If the forecast has no wave period or direction, those of a wind sea are shown."""
    height_m, blank = hours["wave_height_m"], is_blank(hours)
    wind_deg = np.where(np.isnan(height_m), np.nan, hours["true_wind_dir_deg"])
    optional = {
        "wave_height_m": height_m,
        "wave_period_s": first_known(hours["wave_period_s"], developed_sea_period(height_m)),
        "wave_dir_deg": first_known(hours["wave_dir_deg"], wind_deg),
        "wind_speed_ms": hours["true_wind_speed_ms"],
        "wind_dir_deg": hours["true_wind_dir_deg"],
        **{name: hours[name] for name in ("current_speed_kn", "current_dir_deg", "ispi")},
        **{name: np.where(blank, np.nan, hours[name]) for name in ("speed_loss_kn", "rpm_drop")},
    }
    factors, seas = list(FACTORS), seas_of(channels_of(hours))
    swept = model.sweep(seas, hours["heading_deg"], hours["ordered_kn"])
    optional["share_of_limit"] = np.where(np.isnan(height_m), np.nan, hours["share"])

    def reasons(row: int) -> tuple[Reason, ...]:
        found = model.reasons(swept, row)
        if hours["sog_kn"][row] > 0:
            return found
        dangers = [each for each in found if each.level == "danger"]
        return (
            *dangers,
            _STOPPED,
            *(each for each in found if each not in dangers and each.kind != _STOPPED.kind),
        )

    return tuple(
        PassageStep(
            time=utc(hour["time_s"]),
            utc_offset_h=round(hour["lon"] / 15),
            distance_nm=float(hour["along_nm"]),
            ordered_speed_kn=float(hour["ordered_kn"]),
            governing=factors[swept.dangerousness[row].argmax()]
            if swept.dangerousness[row].max() > 0
            else None,
            warnings=tuple(
                each.kind for each, applies in zip(WARNINGS, swept.warnings[row], strict=True) if applies
            ),
            verdict=VERDICTS[hour["level"]],
            reasons=reasons(row),
            ispi_note=model.ispi_note(swept, row) if hour["sog_kn"] > 0 else None,
            sea=None if blank[row] else sea,
            lat=float(hour["lat"]),
            lon=float(hour["lon"]),
            course_deg=float(hour["course_deg"]),
            heading_deg=float(hour["heading_deg"]),
            stw_kn=float(hour["stw_kn"]),
            sog_kn=float(hour["sog_kn"]),
            **{name: known(values[row]) for name, values in optional.items()},
        )
        for row, (hour, sea) in enumerate(zip(hours, seas, strict=True))
    )
