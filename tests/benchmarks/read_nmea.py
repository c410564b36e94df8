"""Time to read a simulated NMEA recording, against pynmea2's parsing alone, and the most memory used."""

import argparse
import resource
import tempfile
import time
from pathlib import Path

import numpy as np
import pynmea2

from analysis.readers.logs.sources import open_log
from tests.analysis.readers.logs.nmea_lines import at, gga, line, rmc, zda


def write(path, hours, has_stamps):
    random = np.random.default_rng(0)
    with path.open("w") as file:
        for second in range(round(hours * 3600)):
            now, noise = at(second), random.normal(size=4)
            bodies = [
                rmc(now),
                gga(now),
                zda(now),
                "GPVTG,90.0,T,,M,13.0,N,,K,A",
                "GPGSA,A,3,,,,,,,,,,,,,2.1,1.1,1.7",
                *[f"HEHDT,{90 + noise[0]:.1f},T"] * 2,
                f"VDVBW,{12 + noise[1] / 10:.2f},0.1,A,13.0,0.1,A",
                f"WIMWV,{40 + 5 * noise[2]:.0f},R,{20 + noise[3]:.1f},N,A",
                "SDDPT,80.0,9.5",
                "ERRPM,S,0,80.0,,A",
            ]
            for place, body in enumerate(bodies):
                file.write(line(body, f"{now:%FT%T}.{place * 70:03}Z " if has_stamps else ""))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hours", type=float, default=12)
    hours = parser.parse_args().hours
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "bridge.nmea")
        for has_stamps in (False, True):
            write(path, hours, has_stamps)
            start_s = time.process_time()
            rows = sum(batch.height for source in open_log(path) for batch in source.batches())
            read_s = time.process_time()
            with path.open() as file:
                for text in file:
                    pynmea2.parse(text[text.index("$") :])
            ratio = (read_s - start_s) / (time.process_time() - read_s)
            peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
            print(
                f"{'With' if has_stamps else 'No'} stamps, {path.stat().st_size / 1e6:.0f} MB, {rows} rows: "
                f"{ratio:.1f} times pynmea2's processor time; peak memory {peak_mb:.0f} MB"
            )


if __name__ == "__main__":
    main()
