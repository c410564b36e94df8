"""The compact coastline, and how it is made: python -m analysis.passage.land.coast_file land-50m.json"""

import json
import sys
from pathlib import Path

import numpy as np

from analysis.array_types import Array

_FILE = Path(__file__).with_name("coast.npz")


def coast_edges() -> tuple[Array, Array]:
    """The start and the end of every edge, each as rows of longitude and latitude."""
    with np.load(_FILE) as stored:
        points = np.cumsum(stored["steps"], axis=1) * stored["scale"][:, None] + stored["origin"][:, None]
        starts = np.delete(np.arange(points.shape[1]), np.cumsum(stored["arc_lengths"]) - 1)
    return points[:, starts], points[:, starts + 1]


def write_coast(topojson: Path) -> None:
    """Keeps the file's own grid, and stores each point as its step from the one before."""
    topology = json.loads(topojson.read_bytes())
    arcs = [np.cumsum(arc, axis=0) for arc in topology["arcs"]]
    np.savez_compressed(
        _FILE,
        steps=np.ascontiguousarray(np.diff(np.concatenate(arcs), axis=0, prepend=0).T, np.int32),
        arc_lengths=np.array([len(arc) for arc in arcs], np.int32),
        scale=topology["transform"]["scale"],
        origin=topology["transform"]["translate"],
    )


if __name__ == "__main__":
    write_coast(Path(sys.argv[1]))
