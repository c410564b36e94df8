"""Invented tracks, under the headers that each provider documents."""

import pytest

# 12 knots due east on the equator: 0.2 degrees an hour.
ROW = {"lat": 0.5, "sog": 12.0, "cog": 90.0, "hdg": 88, "draught": 9.5}
NOT_AVAILABLE = {"lat": 91.0, "lon": 181.0, "sog": 102.3, "cog": 360.0, "hdg": 511, "draught": 0}
EXPORTS = {
    "MarineCadastre": (
        "MMSI,BaseDateTime,LAT,LON,SOG,COG,Heading,VesselName,IMO,CallSign,VesselType,Status,Length,Width,Draft",
        "1,2025-03-01T{h}:00:00,{lat},{lon},{sog},{cog},{hdg},X,IMO9000001,AB,70,0,200,32,{draught}",
    ),
    "Danish Maritime Authority": (
        "# Timestamp,Type of mobile,MMSI,Latitude,Longitude,Navigational status,ROT,SOG,COG,Heading,IMO,"
        "Width,Length,Type of position fixing device,Draught,Destination,ETA,Data source type,A,B,C,D",
        "01/03/2025 {h}:00:00,Class A,1,{lat},{lon},Under way using engine,0,{sog},{cog},{hdg},9000001,"
        "32,200,GPS,{draught},X,05/03/2025 10:00:00,AIS,170,30,16,16",
    ),
    "Kystverket": (
        "mmsi;imo_nr;length;date_time_utc;lon;lat;sog;cog;true_heading;nav_status;message_nr;draught",
        "1;9000001;200;2025-03-01 {h}:00:00;{lon};{lat};{sog};{cog};{hdg};0;1;{draught}",
    ),
    "AISHub": (
        "MMSI,TSTAMP,LATITUDE,LONGITUDE,COG,SOG,HEADING,NAVSTAT,IMO,NAME,TYPE,A,B,C,D,DRAUGHT,DEST,ETA",
        "1,2025-03-01 {h}:00:00 GMT,{lat},{lon},{cog},{sog},{hdg},0,9000001,X,70,170,30,16,16,{draught},X,0",
    ),
    "AISHub, as sent": (
        "MMSI,TSTAMP,LATITUDE,LONGITUDE,COG,SOG,HEADING,NAVSTAT,DRAUGHT",
        "1,{unix},{lat_sent},{lon_sent},{cog10},{sog10},{hdg},0,{draught10}",
    ),
    "MarineTraffic": (
        "MMSI,STATUS,SPEED,LON,LAT,COURSE,HEADING,TIMESTAMP,SHIP_ID,DRAUGHT",
        "1,0,{sog10},{lon},{lat},{cog:.0f},{hdg},2025-03-01T{h}:00:00,7,{draught10}",
    ),
    "MarineTraffic, with units": (
        "MMSI,SPEED (KNOTSx10),LON,LAT,COURSE,HEADING,TIMESTAMP (UTC),DRAUGHT (METERSx10)",
        "1,{sog10},{lon},{lat},{cog:.0f},{hdg},2025-03-01 {h}:00:00,{draught10}",
    ),
    "Spire": (
        "created_at,timestamp,static_updated_at,position_updated_at,mmsi,latitude,longitude,speed,course,"
        "heading,draught,eta",
        "2025-03-02 01:00:00 UTC,2025-03-01 {h}:00:00 UTC,2025-02-01 01:00:00 UTC,2025-03-01 {h}:00:00 UTC,"
        "1,{lat},{lon},{sog},{cog},{hdg},{draught},2025-03-05 10:00:00 UTC",
    ),
    "no sign of AIS but its codes": (
        "time,lat,lon,sog,cog,heading,draught",
        "2025-03-01 {h}:00,{lat},{lon},{sog},{cog},{hdg},{draught}",
    ),
}


def track(export):
    lines = [EXPORTS[export][0]]
    for step in range(5):
        row = NOT_AVAILABLE if step == 2 else ROW | {"lon": round(10 + 0.2 * step, 1)}
        row = row | {f"{name}10": round(10 * row[name]) for name in ("sog", "cog", "draught")}
        row |= {f"{name}_sent": round(600_000 * row[name]) for name in ("lat", "lon")}
        lines.append(EXPORTS[export][1].format(h=12 + step, unix=1_740_830_400 + 3600 * step, **row))
    return "\n".join(lines) + "\n"


def check_track(log):
    assert log.times == [f"2025-03-01 {hour}:00" for hour in range(12, 17)]
    assert log["lon"] == [10, 10.2, None, 10.6, 10.8]
    expected = {"lat": 0.5, "sog_kn": 12, "cog_deg": 90, "heading_deg": 88, "draught_mean_m": 9.5}
    for channel, value in expected.items():
        assert log[channel] == [value, value, None, value, value], channel
    assert (log.channels, log.warnings) == ({"lon", *expected}, set())


@pytest.mark.parametrize("export", EXPORTS)
def test_the_usual_exports_are_read_and_their_codes_are_only_a_note(read, export):
    check_track(read(track(export)))


def test_codes_with_a_decimal_comma(read):
    check_track(read(track("Kystverket").replace(".", ",")))


@pytest.mark.parametrize("code", [102.2, 102.3, 102.4, 1023])
def test_each_code_for_the_speed(timed, code):
    log = timed({"SOG (kn)": [12.5, code, 12.5]})
    assert (log["sog_kn"], log.warnings) == ([12.5, None, 12.5], set())


def test_a_course_of_360_is_a_code_only_in_ais(timed):
    courses = {"COG": [358, 360, 2], "Heading": [359, 360, 1]}
    ais = timed(courses | {"MMSI": [1] * 3})
    assert (ais["cog_deg"], ais["heading_deg"]) == ([358, None, 2], [359, 360, 1])
    assert timed(courses)["cog_deg"] == [358, 360, 2]
    report = timed(courses | {"MMSI": [1] * 3, "Steaming hours": [24] * 3}, minutes=1440)
    assert report["cog_deg"] == [358, 360, 2]


@pytest.mark.parametrize("more", [{}, {"MMSI": [1] * 4}])
def test_a_longitude_of_181_is_kept_in_a_file_from_0_to_360(timed, more):
    log = timed({"Lat": [10, 10, 91, 10], "Lon": [180.9, 181, 181, 181.1]} | more)
    assert log["lon"] == [-179.1, -179, None, -178.9]


def test_marine_cadastre_wraps_high_values_below_zero(read):
    rows = ("12:00:00,12.5,-139.6", "12:01:00,-0.1,-49.6", "12:02:00,12.5,-199.6")
    log = read("BaseDateTime,SOG,COG\n" + "".join(f"2017-03-01T{row}\n" for row in rows))
    assert (log["cog_deg"], log["sog_kn"], log.warnings) == ([270, None, 210], [12.5, None, 12.5], set())


def test_courses_from_minus_180_are_not_wrapped(timed):
    assert timed({"COG": [-90, -49.6, -20]})["cog_deg"] == [270, 310.4, 340]


def test_whole_knots_are_not_tenths(timed):
    assert timed({"MMSI": [1] * 3, "SPEED": [12, 13, 1023], "DRAUGHT": [9] * 3})["sog_kn"] == [12, 13, None]


@pytest.mark.parametrize(
    "names",
    [
        "DATAHORA,RUMO,VELOCIDADE (nós),LATITUDE,LONGITUDE,CALADO",
        "Fecha y hora,Rumbo sobre el fondo,Velocidad (nudos),Latitud,Longitud,Calado",
        "Data e ora,Rotta,Velocità (nodi),Latitudine,Longitudine,Pescaggio",
    ],
)
def test_portuguese_spanish_and_italian(read, names):
    log = read(f"{names}\n2025-03-01 12:00,90,13,-20,-35,9.5\n")
    channels = ("cog_deg", "sog_kn", "lat", "lon", "draught_mean_m")
    assert [log[channel][0] for channel in channels] == [90, 13, -20, -35, 9.5]
