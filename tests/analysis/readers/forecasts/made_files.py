"""Small forecast files with known contents."""

import json
from datetime import UTC, datetime, timedelta

import eccodes
import numpy as np

from analysis.readers.forecasts.files import open_weather

START = datetime(2025, 3, 1, tzinfo=UTC)
HEIGHT, WIND_U, WIND_V = (10, 0, 3), (0, 2, 2), (0, 2, 3)


def grib(
    code, values=1.0, *, hour=0, lats=(10, 11, 12), lons=(20, 21, 22), issued=START, sample="GRIB2", **keys
):
    """One message. `code` is GRIB2's three numbers, or GRIB1's table and parameter. NaN is land."""
    edition_2 = len(code) == 3
    names = (
        ("discipline", "parameterCategory", "parameterNumber")
        if edition_2
        else ("table2Version", "indicatorOfParameter")
    )
    handle = eccodes.codes_grib_new_from_samples(sample if edition_2 else "GRIB1")
    settings = {
        "centre": keys.pop("centre", 98),
        **dict(zip(names, code, strict=True)),
        "typeOfLevel": "surface",
        "dataDate": int(f"{issued:%Y%m%d}"),
        "dataTime": issued.hour * 100,
        "step": hour,
        "bitsPerValue": 24,
    }
    if sample == "GRIB2":
        settings |= {
            "Ni": len(lons),
            "Nj": len(lats),
            "latitudeOfFirstGridPointInDegrees": float(lats[0]),
            "latitudeOfLastGridPointInDegrees": float(lats[-1]),
            "longitudeOfFirstGridPointInDegrees": float(lons[0]),
            "longitudeOfLastGridPointInDegrees": float(lons[-1]),
            "iDirectionIncrementInDegrees": abs((lons[1] - lons[0] + 180) % 360 - 180.0),
            "jDirectionIncrementInDegrees": float(abs(lats[1] - lats[0])),
            "jScansPositively": int(lats[1] > lats[0]),
        }
        values = np.broadcast_to(values, (len(lats), len(lons)))
    for key, value in (settings | keys).items():
        eccodes.codes_set(handle, key, value)
    if callable(values):
        eccodes.codes_set_values(handle, np.zeros(eccodes.codes_get(handle, "numberOfDataPoints")))
        values = values(*(eccodes.codes_get_array(handle, axis) for axis in ("latitudes", "longitudes")))
    eccodes.codes_set(handle, "bitmapPresent", int(np.isnan(values).any()))
    eccodes.codes_set(handle, "bitsPerValue", 24)
    eccodes.codes_set_values(handle, np.nan_to_num(np.array(values, float), nan=9999).ravel())
    message = eccodes.codes_get_message(handle)
    eccodes.codes_release(handle)
    return message


def written(path, *parts):
    path.write_bytes(b"".join(part.encode() if isinstance(part, str) else part for part in parts))
    return path


def open_meteo(lat=10.0, lon=20.0, hours=(0, 1, 2), offset_s=0, **series):
    """One location. Each series is a unit and its values."""
    times = [f"{START + timedelta(hours=hour, seconds=offset_s):%Y-%m-%dT%H:%M}" for hour in hours]
    return {
        "latitude": lat,
        "longitude": lon,
        "utc_offset_seconds": offset_s,
        "hourly_units": {"time": "iso8601", **{name: unit for name, (unit, _) in series.items()}},
        "hourly": {
            "time": times,
            **{name: np.broadcast_to(values, len(hours)).tolist() for name, (_, values) in series.items()},
        },
    }


def as_json(path, *locations):
    return written(path, json.dumps(locations if len(locations) > 1 else locations[0]))


def sampled(weather, lat=11.0, lon=21.0, hour=0.0):
    return weather.sample(*np.array([[START.timestamp() + 3600 * hour], [lat], [lon]], float))


def at(paths, lat=11.0, lon=21.0, hour=0.0):
    """The channels that are known at one place and time."""
    sample = sampled(open_weather(paths if isinstance(paths, list) else [paths]), lat, lon, hour)
    return {name: float(values[0]) for name, values in sample.items() if np.isfinite(values[0])}


def warnings_at(paths, hour=0.0):
    """The messages by their kind."""
    weather = open_weather(paths if isinstance(paths, list) else [paths])
    sampled(weather, hour=hour)
    return {finding.kind: finding.message for finding in weather.findings if finding.level != "note"}
