"""Named arrays and a header as one run of bytes.

Parquet made a first review a quarter slower, and numpy's own archives are slow for many small arrays.
"""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Arrays = Mapping[str, NDArray[Any]]
_WORD_BYTES = 8
_LEAST_PACKED = 2000  # values; shorter arrays are not worth the search for runs
_LEAST_MEAN_RUN = 4


def pack(header: str, arrays: Arrays) -> bytes:
    """For arrays of one dimension. Repeated values and even steps are run-length encoded."""
    layout, pieces = [], []
    for name, values in arrays.items():
        stored = _as_runs(values) or [np.ascontiguousarray(values)]
        layout.append((name, [(each.dtype.str, len(each)) for each in stored]))
        for each in stored:
            pieces += [each.data, memoryview(bytes(-each.nbytes % _WORD_BYTES))]
    text = json.dumps([header, layout]).encode()
    text += b" " * (-len(text) % _WORD_BYTES)
    return b"".join([len(text).to_bytes(_WORD_BYTES), text, *pieces])


def unpack(data: memoryview) -> tuple[str, dict[str, NDArray[Any]]]:
    """The arrays may be read-only views of `data`."""
    offset = _WORD_BYTES + int.from_bytes(data[:_WORD_BYTES])
    header, layout = json.loads(bytes(data[_WORD_BYTES:offset]))
    arrays = {}
    for name, shapes in layout:
        stored = []
        for kind, count in shapes:
            stored.append(each := np.frombuffer(data, kind, count, offset))
            offset += each.nbytes + -each.nbytes % _WORD_BYTES
        arrays[name] = stored[0] if len(stored) == 1 else _from_runs(*stored)
    return header, arrays


def _as_runs(values: NDArray[Any]) -> list[NDArray[Any]] | None:
    """Each run's value and length, or None if that saves little. Integers are delta-encoded first."""
    if len(values) < _LEAST_PACKED:
        return None
    if values.dtype.kind == "i":
        values = np.diff(values, prepend=values.dtype.type(0))
    bits = values.view(f"u{values.itemsize}")  # so that NaN equals NaN
    changes = bits[1:] != bits[:-1]
    if np.count_nonzero(changes) * _LEAST_MEAN_RUN > len(values):
        return None
    edges = np.concatenate([[0], np.flatnonzero(changes) + 1, [len(values)]])
    return [values[edges[:-1]], (edges[1:] - edges[:-1]).astype(np.uint32)]


def _from_runs(values: NDArray[Any], lengths: NDArray[np.uint32]) -> NDArray[Any]:
    repeated = np.repeat(values, lengths)
    return np.cumsum(repeated, out=repeated) if values.dtype.kind == "i" else repeated
