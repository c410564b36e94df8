import pytest

from analysis.channels import CHANNELS
from analysis.readers.logs.headers.rules import channel_units, meanings

NAMES = {
    "stw_kn": "Speed Through Water [knots]|SpeedThroughWater|Doppler Log Speed|LOG SPD|Distance by log|"
    "Fahrt durchs Wasser [kn]|대수속력|対水船速|Longitudinal Water Speed|Vessel.Nav.SpeedLog|Log (kn)",
    "sog_kn": "GPS_SOG|Speed made good|Avg. Speed (kts)|Dist. Run (nm)|Miles steamed|대지속력(knot)|sog_ms",
    "rpm": "M/E RPM|M.E. R.P.M.|Propeller shaft speed [1/min]|Wellendrehzahl [U/min]|주기 회전수|MERevs",
    "shaft_power_kw": "SHP|Wellenleistung (kW)|축 출력(kW)|Delivered power MW|PropPower|ME1_SHAFT_POWER",
    "brake_power_kw": "BHP (kW)|M/E Power (kW)|ME load %MCR|M/E output",
    "fuel_kg_h": "No.1 M/E F.O. Consumption (MT)|M/E VLSFO|ME_FO_MassFlow_kg_h|MEFOC|HM Verbrauch (t)|"
    "주기 연료소모량(MT)|Main Engine Fuel Oil Consumption (MT/24h)",
    "rel_wind_speed_ms": "Wind speed (rel) [kn]|AWS (kn)|Windgeschwindigkeit relativ [m/s]|상대풍속(m/s)",
    "true_wind_dir_deg": "Wind Dir (T)|TWD",
    "draught_fore_m": "Draft F (m)|draft_f_m|FWD DRAFT (m)|Tiefgang vorn|선수흘수|T_fwd: Draft_forward",
    "sea_temp_c": "S.W. TEMP|Wassertemperatur|Sea surface temperature (K)",
    "wave_height_m": "Sig. Wave Height (m)|Significant height of combined wind waves and swell|VHM0",
    "swell_period_s": "Swell Period|Swell Tp (s)",
}
SOMETHING_ELSE = (
    "AE HFO (MT)|Boiler FO (MT)|G/E FOC|A/B FOC|DG1 Power (kW)|Generator load %|HFO ROB|ME RPM setpoint|"
    "Ordered speed|CP Speed|Max speed|Speed min|ETA|Distance to go|ME TC RPM|ME LO pump power|Air draft|"
    "Shaft generator power|Bow thruster power|Wind gust|ME SFOC|Engine distance|ME Cyl oil (l)|ME oil cons|"
    "Fresh water cons|Scav air temp|Start air pressure|Cooling water temp|FO temp|ME fuel pressure|"
    "Rudder order|Heading magnetic|True wind angle|Relative wave direction|Current (A)|Transverse speed|"
    "Power factor|Shaft power std|Speed loss|Engine room temp|Fan rpm|Time in port|Max wave height|"
    "Depth alarm|Speed (%)|ME load indicator|Tank depth|Course to steer|Prop pitch|SOG accuracy|Lat (S)|"
    "Power consumption|Shaft RPM Telegraph|Average speed since departure|발전기 출력|Soll Drehzahl"
)


@pytest.mark.parametrize("channel", NAMES)
def test_headers_are_recognised_by_their_words(channel):
    for header in NAMES[channel].split("|"):
        assert [meaning.target for meaning in meanings(header)] == [channel], header


def test_look_alikes_feed_nothing():
    assert [header for header in SOMETHING_ELSE.split("|") if meanings(header)] == []


def test_every_channel_lists_its_own_unit_first():
    assert {name: channel_units(name)[0] for name in CHANNELS} == {n: c.unit for n, c in CHANNELS.items()}


@pytest.mark.parametrize(
    ("header", "cell", "channel", "expected"),
    [
        ("SOG (km/h)", 18.52, "sog_kn", 10),
        ("Shaft torque [N·m]", 500_000, "torque_knm", 500),
        ("Shaft torque (t-m)", 100, "torque_knm", 980.665),
        ("Shaft power (PS)", 10_000, "shaft_power_kw", 7354.99),
        ("Shaft power (hp)", 10_000, "shaft_power_kw", 7457.0),
        ("ME load (%)", 60, "brake_power_kw", 6000),
        ("ME load (%)", 0.65, "brake_power_kw", 6500),
        ("ME FOC (t/day)", 24, "fuel_kg_h", 1000),
        ("ME fuel flow (l/h)", 1000, "fuel_kg_h", 950),
        ("Air temp [°F]", 50, "air_temp_c", 10),
        ("SST", 293.15, "sea_temp_c", 20),
        ("Barometer", 101_300, "air_pressure_hpa", 1013),
        ("Heading (rad)", 3.14159, "heading_deg", 180),
        ("Wave direction (towards)", 270, "wave_dir_deg", 90),
        ("Current from (deg)", "NE", "current_dir_deg", 225),
        ("Peak wave period (s)", 10, "wave_period_s", 7.72),
        ("Swell Tp (s)", 10, "swell_period_s", 8.34),
        ("Zero crossing wave period", 10, "wave_period_s", 10.86),
        ("Sea state", 4, "wind_wave_height_m", 1.875),
        ("Wind force", "4-5", "true_wind_speed_ms", 7.98),
        ("Sea state", "Rough", "wind_wave_height_m", 3.25),
        ("풍향", "북동", "true_wind_dir_deg", 45),
        ("Rudder", "P 5.5", "rudder_deg", -5.5),
        ("Rel wind angle", "45 P", "rel_wind_dir_deg", 315),
        ("Rel wind angle", -45, "rel_wind_dir_deg", 315),
        ("Rel wind speed", "20 kts", "rel_wind_speed_ms", 10.289),
        ("UKC (m)", 20, "depth_m", 32),
    ],
)
def test_units_are_converted(timed, header, cell, channel, expected):
    ship = {"engine": {"mcr_kw": 10_000}, "design_draught_m": 12, "log": {"fuel_density_kg_m3": 950}}
    assert timed({header: [cell] * 2}, **ship)[channel] == [expected] * 2
