"""How often nine ordinary ships are safe in an ocean climate, and the verdicts on casualties."""

import csv
import itertools
from collections import Counter
from pathlib import Path

import numpy as np

from analysis.seakeeping.model import SeakeepingModel
from analysis.seakeeping.safety.results import CAUTION, DANGER, SAFE
from analysis.seakeeping.sea import Sea, Waves, open_sea_wind_ms
from tests.analysis.seakeeping.ships import ORDINARY_SHIPS, ordinary_ship, ship_of

CASUALTIES = Path(__file__).resolve().parents[3] / "shared/seakeeping/casualties.csv"
HOURS, LOW_SEA_M = 20_000, 3
ROLL_WORDS = ("roll", "lateral", "stability")


def ocean_climate(rng):
    """DNV-RP-C205's worldwide trade as wind sea, from any side, under the wind that raises such a sea."""
    height_m = np.minimum(0.856 + 1.798 * rng.weibull(1.214, HOURS), 20)
    zero_crossing_s = rng.lognormal(
        -1.010 + 2.847 * height_m**0.075, 0.161 + 0.146 * np.exp(-0.683 * height_m)
    )
    rows = zip(height_m, np.minimum(1.086 * zero_crossing_s, 30), rng.uniform(0, 360, HOURS), strict=True)
    return height_m, [Sea(Waves(*row), None, float(open_sea_wind_ms(row[0])), row[2]) for row in rows]


def shares(levels):
    return "".join(f"{100 * np.mean(levels == level):9.1f}" for level in (SAFE, CAUTION, DANGER))


def ordinary():
    height_m, seas = ocean_climate(np.random.default_rng(1))
    low, every = height_m < LOW_SEA_M, []
    print(f"Per cent of hours. {np.mean(low):.0%} of the seas are under {LOW_SEA_M} m.")
    print(f"{'':26}     safe  caution   danger   not safe under {LOW_SEA_M} m, and why")
    for name, (*_, conditions) in ORDINARY_SHIPS.items():
        for condition, (*_, speed_kn) in conditions.items():
            model = SeakeepingModel(ordinary_ship(name), condition)
            swept = model.sweep(seas, np.zeros(HOURS), speed_kn)
            every.append((swept.level, 1 / len(conditions)))
            why = Counter(model.reasons(swept, at)[0].kind for at in np.flatnonzero(low & (swept.level > 0)))
            alarms = f"{100 * np.mean(swept.level[low] > 0):9.2f}  {dict(why.most_common(2)) or ''}"
            print(f"{name + ', ' + condition:26}{shares(swept.level)}{alarms}")
    levels = np.concatenate([np.tile(levels, (round(2 * weight), 1)) for levels, weight in every])
    print(f"{'All, each ship alike':26}{shares(levels)}{100 * np.mean(levels[:, low] > 0):9.2f}")


def casualty_verdict(row, model, height=1.0, period=1.0, turn_deg=0):
    def system(name):
        if row[f"{name}_height_m"]:
            values = (float(row[f"{name}_{key}"]) for key in ("height_m", "period_s", "angle_deg"))
            return Waves(*(value * share for value, share in zip(values, (height, period, 1), strict=True)))
        return None

    sea = Sea(system("wave"), system("swell"), float(row["wind_speed_ms"]), float(row["wind_angle_deg"]))
    return model.evaluate(sea, turn_deg, float(row["speed_kn"]))


def casualties():
    print(
        "\nThe last two: of 81 variants of GM, height, period and angle, those not safe, and those for roll"
    )
    with CASUALTIES.open(newline="") as file:
        for row in csv.DictReader(file):
            keys = ("lpp_m", "breadth_m", "depth_m", "design_draught_m", "block_coefficient", "mcr_kw")
            loaded = [float(row[key]) for key in ("draught_fore_m", "draught_aft_m", "gm_m")]
            ship = ship_of(row["type"], *(float(row[key]) for key in keys), {"then": loaded})
            models = [SeakeepingModel(ship, gm_m=share * loaded[2]) for share in (1, 0.8, 1.25)]
            varied = itertools.product(models, (1, 0.85, 1.15), (1, 0.85, 1.15), (0, -20, 20))
            judged = [casualty_verdict(row, *each) for each in varied]
            for_roll = [
                any(word in each.kind for each in one.reasons for word in ROLL_WORDS) for one in judged
            ]
            caught = np.mean([each.verdict != "safe" for each in judged])
            print(
                f"{row['name']:16}{judged[0].verdict:8}{judged[0].summary:70}{caught:5.0%}{np.mean(for_roll):5.0%}"
            )


if __name__ == "__main__":
    ordinary()
    if CASUALTIES.is_file():
        casualties()
