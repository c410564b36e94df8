"""Makes NMEA recordings. The checksums are pynmea2's."""

import datetime

import pynmea2

NOON = datetime.datetime(2025, 3, 1, 12, tzinfo=datetime.UTC)
ROLLOVER = datetime.timedelta(weeks=1024)


def checked(body):
    return f"{body}*{pynmea2.NMEASentence.checksum(body):02X}"


def line(body, prefix=""):
    return f"{prefix}${checked(body)}\n"


def lines(*bodies):
    return "".join(map(line, bodies))


def tag(fields):
    return f"\\{checked(fields)}\\"


def at(second):
    return NOON + datetime.timedelta(seconds=second)


def rmc(time=NOON, talker="GP", lat="3000.000", sog=13.0, status="A", mode="A", variation=","):
    return (
        f"{talker}RMC,{time:%H%M%S},{status},{lat},N,14000.000,E,{sog},90.0,{time:%d%m%y},{variation},{mode}"
    )


def gga(time=NOON, talker="GP", quality=1):
    return f"{talker}GGA,{time:%H%M%S},3000.000,N,14000.000,E,{quality},08,1.0,5,M,,M,,"


def zda(time=NOON, talker="GP"):
    return f"{talker}ZDA,{time:%H%M%S,%d,%m,%Y},00,00"


def recording(seconds, bodies, **gps):
    """An RMC each second, and after it what `bodies` gives for that second."""
    return "".join(lines(rmc(at(second), **gps), *bodies(second)) for second in range(seconds))
