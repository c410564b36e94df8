"""Which values to leave out for their Quality. ISO 19848 leaves its codes to a scheme that the list names."""

import re
from collections import Counter
from typing import Literal

Verdict = Literal["good", "bad", "unknown"]
Code = tuple[str, str]  # the channel's QualityCoding, and a value's Quality

_OPC_DA_GOOD, _OPC_DA_BAD_OR_UNCERTAIN = range(192, 256), range(1, 128)
_OPC_UA_GOOD, _OPC_UA_BAD_OR_UNCERTAIN = range(1 << 16, 1 << 30), range(1 << 30, 1 << 32)
_NUMBER = re.compile(r"0x[0-9a-f]{1,8}|[0-9]{1,10}")


def judge(counts: Counter[Code]) -> dict[Code, Verdict]:
    """Classify each Quality code in a file as good, bad or unknown.

    0 is good in OPC UA and in DNV's samples, but bad in OPC DA, so the other codes must show which it is.
    """
    zeros = [code for code in counts if _number(code[1]) == 0]
    verdicts = {code: _verdict(*code) for code in counts if code not in zeros}
    unknown = sum(counts[code] for code, verdict in verdicts.items() if verdict == "unknown")
    zero: Verdict = "good"
    if any(verdicts[code] == "good" and (_number(code[1]) or 0) in _OPC_DA_GOOD for code in verdicts):
        zero = "bad"
    elif unknown > sum(counts[code] for code in zeros):
        zero = "unknown"
    return verdicts | dict.fromkeys(zeros, zero)


def _verdict(coding: str, quality: str) -> Verdict:
    word = quality.strip().lower()
    if not word or word.startswith("good"):
        return "good"
    if word.startswith(("bad", "uncertain")):
        return "bad"
    if "61162" in coding and word in ("a", "v"):  # the status field of NMEA 0183
        return "good" if word == "a" else "bad"
    if (number := _number(word)) and (not coding or "opc" in coding.lower()):
        if number in _OPC_DA_GOOD or number in _OPC_UA_GOOD:
            return "good"
        if number in _OPC_UA_BAD_OR_UNCERTAIN or (coding and number in _OPC_DA_BAD_OR_UNCERTAIN):
            return "bad"
    return "unknown"


def _number(quality: str) -> int | None:
    word = quality.strip().lower()
    return int(word, 16 if "x" in word else 10) if _NUMBER.fullmatch(word) else None
