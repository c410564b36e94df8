"""Findings that count the sentences which were left out."""

from collections import Counter

from analysis.findings import Finding, Level
from analysis.readers.logs.nmea.choice import InstrumentChoice
from analysis.readers.logs.nmea.recording import MAX_STREAMS, SentenceReader
from analysis.readers.logs.nmea.streams import Stream, names_of

# By judgement: more sentences with no time than both of these limits give a warning, not a note.
_SENTENCES_PER_UNTIMED, _MOST_UNTIMED = 20, 50


def damaged(reader: SentenceReader, choice: InstrumentChoice) -> list[Finding]:
    """Findings for damaged sentences. VLW is not counted if another sentence gives the speed."""
    has_speed = any(stream.kind != "VLW" for stream in choice.streams("stw_kn"))
    findings = []
    for why, counts in (("for a bad checksum or field", reader.broken), ("as cut short", reader.cut)):
        kinds = sorted(kind for kind in counts if not (kind == "VLW" and has_speed))
        if count := sum(counts[kind] for kind in kinds):
            findings.append(Finding("bad_row", f"Sentences left out {why}: {count} ({', '.join(kinds)})."))
    if reader.is_unfinished:
        findings.append(Finding("unfinished", "The last sentence is unfinished, and is left out.", "note"))
    if reader.over_limit:
        message = (
            f"Sentences left out: {reader.over_limit}. The limit is {MAX_STREAMS} different talkers, sources "
            "and transducers. Record fewer in one file."
        )
        findings.append(Finding("bad_row", message))
    return findings


def not_measured(estimated: Counter[Stream], choice: InstrumentChoice) -> list[Finding]:
    """Findings for estimated sentences. Each is only a note if another instrument is used."""
    findings = []
    for channel, is_fix in (("lat", True), ("heading_deg", False)):
        if streams := sorted(stream for stream in estimated if stream.is_position_fix == is_fix):
            used = {stream.instrument for stream in choice.streams(channel)}
            is_spare = used and not any(stream.instrument in used for stream in streams)
            count = sum(estimated[stream] for stream in streams)
            message = (
                f"Sentences left out as dead-reckoned, manual or simulated: {count} ({names_of(streams)})."
            )
            findings.append(Finding("not_measured", message, "note" if is_spare else "warning", channel))
    return findings


def untimed(count: int, total: int) -> list[Finding]:
    """The finding for sentences with no time. A few are usual at the start of a recording."""
    level: Level = "warning" if count > max(total / _SENTENCES_PER_UNTIMED, _MOST_UNTIMED) else "note"
    message = f"Sentences left out for having no time, such as before the GPS has a fix: {count}."
    return [Finding("bad_row", message, level, "time")] if count else []
