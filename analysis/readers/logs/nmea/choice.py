"""Chooses one instrument for each quantity, for the whole recording."""

import re
from dataclasses import dataclass, field

from analysis.findings import Finding, Level
from analysis.readers.logs.nmea.sentences import KINDS
from analysis.readers.logs.nmea.streams import GROUPS, INDIRECT, Stream, names_of
from analysis.readers.logs.nmea.survey import StreamSeries
from analysis.ship.model import Ship

_RANKS = {kind: rank for rank, kind in enumerate(KINDS)}
_ADDRESS = re.compile(rf"\$?[A-Z][A-Z0-9](?:{'|'.join(KINDS)})(?: .*)?")
_ONLY_IF_NAMED = {"other_temp_c": ("air_temp_c", "sea_temp_c"), "other_pressure_hpa": ("air_pressure_hpa",)}
Offer = dict[str, list[StreamSeries]]  # what one instrument can give for each channel
# By judgement: an instrument that covers less than this share of the best one's minutes ranks lower.
_LEAST_COVER_SHARE = 0.5


@dataclass
class InstrumentChoice:
    """`feeds` has each channel's series, best first. `given` has the channels that [columns] sets."""

    feeds: Offer = field(default_factory=dict)
    given: set[str] = field(default_factory=set)
    variation: StreamSeries | None = None
    findings: list[Finding] = field(default_factory=list)

    def add_finding(self, kind: str, message: str, channel: str, level: Level = "note") -> None:
        self.findings.append(Finding(kind, message, level, channel))

    def streams(self, *channels: str) -> list[Stream]:
        return [each.stream for name in channels or self.feeds for each in self.feeds.get(name, ())]


def choose(found: list[StreamSeries], ship: Ship) -> InstrumentChoice:
    choice = InstrumentChoice()
    found = sorted(found, key=_rank)
    variations = [each for each in found if each.quantity == "variation_deg"]
    for group, channels in GROUPS.items():
        wanted = [name for name in channels if name not in ship.columns or ship.columns[name].columns]
        if not wanted:
            continue
        lacking = {
            "magnetic_deg": not variations,
            "true_wind_angle_deg": "heading_deg" not in choice.feeds,
        }
        usable = [each for each in found if not lacking.get(each.quantity)]
        _choose_group(choice, group, wanted, usable, ship)
        unusable = [each.stream for each in found if each.quantity == "magnetic_deg" and not variations]
        if "heading_deg" in wanted and "heading_deg" not in choice.feeds and unusable:
            message = f"{names_of(unusable)} is not used: it is magnetic, and no RMC gives the variation."
            choice.add_finding("assumed", message, "heading_deg")
    if any(each.quantity == "magnetic_deg" for each in choice.feeds.get("heading_deg", ())):
        receivers = {stream.instrument for stream in choice.streams("lat")}
        choice.variation = min(variations, key=lambda each: each.stream.instrument not in receivers)
        message = f"The heading is magnetic; the variation of {choice.variation.stream.name} is added."
        choice.add_finding("assumed", message, "heading_deg")
    return choice


def _choose_group(
    choice: InstrumentChoice, group: str, channels: list[str], found: list[StreamSeries], ship: Ship
) -> None:
    """Choose the instrument for one group of channels: the one in [columns], else the best offer."""
    offers = _offers(channels, found)
    for channel in channels:
        _take_named(choice, channel, found, ship, any(channel in offer for offer in offers))
    # The rest of a group uses the instrument of a named channel. The true wind uses the relative wind's.
    named_streams = choice.streams(*channels)
    followed = named_streams or (choice.streams(*GROUPS["relative wind"]) if group == "true wind" else [])
    most_minutes = max(map(_minutes, offers), default=0)
    offers.sort(
        key=lambda offer: (
            not any(stream in named_streams for stream in _streams(offer)),
            not any(_sender(_streams(offer)[0]) == _sender(stream) for stream in named_streams),
            _is_mixed(offer),
            _is_engine(_streams(offer)[0]),
            _minutes(offer) < _LEAST_COVER_SHARE * most_minutes,
            not any(each.has_values for feed in offer.values() for each in feed),
            -len(offer.keys() - {"cog_deg"}),  # some receivers give no course in port
            _streams(offer)[0].instrument not in {stream.instrument for stream in followed},
            min(_rank(feed[0]) for feed in offer.values()),
        )
    )
    for offer in offers:
        missing = [name for name in offer if name not in choice.feeds]
        is_own = any(stream in named_streams for stream in _streams(offer))
        # Do not mix two instruments in a group, except that a position may join another's speed over ground.
        if not missing or (len(missing) < len(offer) and not is_own and "lat" not in missing):
            continue
        if _is_mixed(offer) and not is_own:
            _report_mixed(choice, offer, "It is not used", missing[0])
        else:
            choice.feeds |= {name: offer[name] for name in missing}
    if group == "shaft speed" and "rpm" in choice.feeds and "rpm" not in choice.given:
        _add_other_shafts(choice.feeds["rpm"], offers)
    if group == "relative wind" and not named_streams:
        _add_brief_backups(choice, offers)
    _report_other_instruments(choice, group, channels, offers)


def _offers(channels: list[str], found: list[StreamSeries]) -> list[Offer]:
    """One offer for each instrument. A receiver's position sentences form one; other kinds each their own."""
    offers: dict[object, Offer] = {}
    for series in found:
        channel, stream = INDIRECT.get(series.quantity, series.quantity), series.stream
        if channel not in channels:
            continue
        key: object = stream
        if stream.is_position_fix:
            key = stream.instrument
        elif channel == "rpm":
            key = stream.instrument, stream.part[:1]
        feed = offers.setdefault(key, {}).setdefault(channel, [])
        if feed and feed[0].quantity != series.quantity:
            feed[0] = series if feed[0].minutes < _LEAST_COVER_SHARE * series.minutes else feed[0]
        else:
            feed.append(series)
    return list(offers.values())


def _take_named(
    choice: InstrumentChoice, channel: str, found: list[StreamSeries], ship: Ship, is_offered: bool
) -> None:
    """Use the streams that [columns] names for a channel."""
    candidates = [
        each
        for each in found
        if channel in (each.quantity, INDIRECT.get(each.quantity), *_ONLY_IF_NAMED.get(each.quantity, ()))
    ]
    feed: list[StreamSeries] = []
    for name in ship.columns[channel].columns if channel in ship.columns else ():
        named = [each for each in candidates if each.stream.is_named(name)]
        if named:
            first = next((each for each in named if each.stream.name.upper() == name.upper()), named[0])
            shafts = [
                each
                for each in named
                if channel == "rpm" and _is_same_kind_of_shaft(each.stream, first.stream)
            ]
            feed += [each for each in shafts or [first] if each not in feed]
        elif is_offered and _ADDRESS.fullmatch(name):
            message = f"[columns] {channel} names {name}, which does not give it here."
            choice.add_finding("missing_column", message, channel, "warning")
    if feed:
        choice.feeds[channel] = [each for each in feed if each.quantity == feed[0].quantity]
        choice.given.add(channel)
        if _is_mixed({channel: feed}):
            _report_mixed(choice, {channel: feed}, "It is used, as [columns] says", channel)


def _is_same_kind_of_shaft(one: Stream, other: Stream) -> bool:
    return one.instrument == other.instrument and one.part[:1] == other.part[:1]


def _add_other_shafts(feed: list[StreamSeries], offers: list[Offer]) -> None:
    """Add the other shafts, which may each have their own talker. Number 0 means a single shaft."""
    for series in (each for offer in offers if not _is_mixed(offer) for each in offer["rpm"]):
        parts = {each.stream.part for each in feed}
        part = series.stream.part
        if part[:1] == feed[0].stream.part[:1] and part not in parts and f"{part[:1]}0" not in {part, *parts}:
            feed.append(series)


def _add_brief_backups(choice: InstrumentChoice, offers: list[Offer]) -> None:
    """Add streams that briefly replace the chosen one, as when a bridge system repeats the wind as VWR."""
    for offer in offers:
        feeds = [(choice.feeds.get(name), feed[0]) for name, feed in offer.items()]
        if all(used and series.is_brief_backup_for(used[0]) for used, series in feeds):
            for name, feed in offer.items():
                choice.feeds[name] += feed


def _report_mixed(choice: InstrumentChoice, offer: Offer, outcome: str, channel: str) -> None:
    names = names_of(each.stream for feed in offer.values() for each in feed if each.is_mixed)
    message = (
        f"{names} jumps between two sets of values, as two instruments with one talker ID do. {outcome}. "
        "Give each instrument its own talker ID, or record it with a tag block's source."
    )
    choice.add_finding("mixed_instruments", message, channel, "warning")


def _report_other_instruments(
    choice: InstrumentChoice, group: str, channels: list[str], offers: list[Offer]
) -> None:
    """Tell the user which instrument is used, if there is more than one."""
    taken = [name for name in channels if name in choice.feeds]
    if not taken:
        return
    used = choice.streams(*taken)
    senders = {_sender(stream) for stream in used}
    # The ground speed of a speed log (VBW) does not count as a second receiver.
    unused_streams = [
        (name, series.stream)
        for offer in offers
        for name, feed in offer.items()
        for series in feed
        if _sender(series.stream) not in senders and (name, series.stream.kind) != ("sog_kn", "VBW")
    ]
    if others := [stream for _, stream in unused_streams]:
        message = (
            f"The {group} is from {names_of(used)}, not from {names_of(others)}. "
            f'To change that, set [columns] {unused_streams[0][0]} = {{ from = "{others[0].name}" }}.'
        )
        if all(name in choice.given for name in taken):
            message = f"The {group} is from {names_of(used)}, as [columns] says, not from {names_of(others)}."
        choice.add_finding("second_instrument", message, taken[0])
    elif len({stream.instrument for stream in used}) > 1 and len(taken) > 1:
        parts = "; ".join(f"{name} from {names_of(choice.streams(name))}" for name in taken)
        choice.add_finding("second_instrument", f"More than one talker gives the {group}: {parts}.", taken[0])


def _rank(series: StreamSeries) -> tuple[bool, bool, int, tuple[bool, str, str], int, str]:
    """A sort key: measured before derived, a shaft before an engine, and then by kind and talker."""
    stream = series.stream
    as_good_as = "RMC" if stream.is_position_fix else "THS" if stream.kind == "HDT" else stream.kind
    quality = series.quantity in INDIRECT, _is_engine(stream), _RANKS[as_good_as]
    return *quality, stream.preference, _RANKS[stream.kind], stream.name


def _is_engine(stream: Stream) -> bool:
    return stream.kind == "RPM" and stream.part.startswith("E")


def _sender(stream: Stream) -> Stream:
    return stream._replace(kind="")


def _streams(offer: Offer) -> list[Stream]:
    return [each.stream for feed in offer.values() for each in feed]


def _minutes(offer: Offer) -> int:
    return max(each.minutes for feed in offer.values() for each in feed)


def _is_mixed(offer: Offer) -> bool:
    return any(each.is_mixed for feed in offer.values() for each in feed)
