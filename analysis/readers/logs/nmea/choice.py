"""Chooses one instrument for each quantity, for the whole recording."""

import re
from dataclasses import dataclass, field

from analysis.findings import Finding, Level
from analysis.readers.logs.nmea.sentences import KINDS
from analysis.readers.logs.nmea.streams import GROUPS, INDIRECT, Stream, names_of
from analysis.readers.logs.nmea.survey import Series
from analysis.ship.model import Ship

_RANKS = {kind: rank for rank, kind in enumerate(KINDS)}
_ADDRESS = re.compile(rf"\$?[A-Z][A-Z0-9](?:{'|'.join(KINDS)})(?: .*)?")
_ONLY_IF_NAMED = {"other_temp_c": ("air_temp_c", "sea_temp_c"), "other_pressure_hpa": ("air_pressure_hpa",)}
Offer = dict[str, list[Series]]  # what one instrument gives for each channel


@dataclass
class Choice:
    """`feeds` has each channel's series, best first; `given` the channels that [columns] has settled."""

    feeds: Offer = field(default_factory=dict)
    given: set[str] = field(default_factory=set)
    variation: Series | None = None
    findings: list[Finding] = field(default_factory=list)

    def say(self, kind: str, message: str, channel: str, level: Level = "note") -> None:
        self.findings.append(Finding(kind, message, level, channel))

    def streams(self, *channels: str) -> list[Stream]:
        return [each.stream for name in channels or self.feeds for each in self.feeds.get(name, ())]


def choose(found: list[Series], ship: Ship) -> Choice:
    choice = Choice()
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
            choice.say("assumed", message, "heading_deg")
    if any(each.quantity == "magnetic_deg" for each in choice.feeds.get("heading_deg", ())):
        receivers = {stream.instrument for stream in choice.streams("lat")}
        choice.variation = min(variations, key=lambda each: each.stream.instrument not in receivers)
        message = f"The heading is magnetic; the variation of {choice.variation.stream.name} is added."
        choice.say("assumed", message, "heading_deg")
    return choice


def _choose_group(choice: Choice, group: str, channels: list[str], found: list[Series], ship: Ship) -> None:
    offers = _offers(channels, found)
    for channel in channels:
        _take_named(choice, channel, found, ship, any(channel in offer for offer in offers))
    # The rest of a group follows a channel that is named, and the true wind follows the relative one.
    leaders = choice.streams(*channels)
    followed = leaders or (choice.streams(*GROUPS["relative wind"]) if group == "true wind" else [])
    most_minutes = max(map(_minutes, offers), default=0)
    offers.sort(
        key=lambda offer: (
            not any(stream in leaders for stream in _streams(offer)),
            not any(_sender(_streams(offer)[0]) == _sender(stream) for stream in leaders),
            _is_doubled(offer),
            _is_engine(_streams(offer)[0]),
            _minutes(offer) < most_minutes / 2,
            not any(each.has_values for feed in offer.values() for each in feed),
            -len(offer.keys() - {"cog_deg"}),  # some receivers give no course in port
            _streams(offer)[0].instrument not in {stream.instrument for stream in followed},
            min(_rank(feed[0]) for feed in offer.values()),
        )
    )
    for offer in offers:
        missing = [name for name in offer if name not in choice.feeds]
        is_own = any(stream in leaders for stream in _streams(offer))
        # A second instrument never completes the first, but a speed over ground leaves the position open.
        if not missing or (len(missing) < len(offer) and not is_own and "lat" not in missing):
            continue
        if _is_doubled(offer) and not is_own:
            _say_doubled(choice, offer, "It is not used", missing[0])
        else:
            choice.feeds |= {name: offer[name] for name in missing}
    if group == "shaft speed" and "rpm" in choice.feeds and "rpm" not in choice.given:
        _add_other_shafts(choice.feeds["rpm"], offers)
    if group == "relative wind" and not leaders:
        _add_stand_ins(choice, offers)
    _say_seconds(choice, group, channels, offers)


def _offers(channels: list[str], found: list[Series]) -> list[Offer]:
    """A receiver's kinds of sentence complete one another. Other kinds may be other instruments."""
    offers: dict[object, Offer] = {}
    for series in found:
        channel, stream = INDIRECT.get(series.quantity, series.quantity), series.stream
        if channel not in channels:
            continue
        key: object = stream
        if stream.is_of_a_fix:
            key = stream.instrument
        elif channel == "rpm":
            key = stream.instrument, stream.part[:1]
        feed = offers.setdefault(key, {}).setdefault(channel, [])
        if feed and feed[0].quantity != series.quantity:
            feed[0] = series if feed[0].minutes < series.minutes / 2 else feed[0]
        else:
            feed.append(series)
    return list(offers.values())


def _take_named(choice: Choice, channel: str, found: list[Series], ship: Ship, is_offered: bool) -> None:
    able = [
        each
        for each in found
        if channel in (each.quantity, INDIRECT.get(each.quantity), *_ONLY_IF_NAMED.get(each.quantity, ()))
    ]
    feed: list[Series] = []
    for name in ship.columns[channel].columns if channel in ship.columns else ():
        named = [each for each in able if each.stream.is_named(name)]
        if named:
            first = next((each for each in named if each.stream.name.upper() == name.upper()), named[0])
            twins = [each for each in named if channel == "rpm" and _is_twin(each.stream, first.stream)]
            feed += [each for each in twins or [first] if each not in feed]
        elif is_offered and _ADDRESS.fullmatch(name):
            message = f"[columns] {channel} names {name}, which does not give it here."
            choice.say("missing_column", message, channel, "warning")
    if feed:
        choice.feeds[channel] = [each for each in feed if each.quantity == feed[0].quantity]
        choice.given.add(channel)
        if _is_doubled({channel: feed}):
            _say_doubled(choice, {channel: feed}, "It is used, as [columns] says", channel)


def _is_twin(one: Stream, other: Stream) -> bool:
    return one.instrument == other.instrument and one.part[:1] == other.part[:1]


def _add_other_shafts(feed: list[Series], offers: list[Offer]) -> None:
    """Each shaft may have its own talker. Number 0 is a single shaft, which has no twin."""
    for series in (each for offer in offers if not _is_doubled(offer) for each in offer["rpm"]):
        parts = {each.stream.part for each in feed}
        part = series.stream.part
        if part[:1] == feed[0].stream.part[:1] and part not in parts and f"{part[:1]}0" not in {part, *parts}:
            feed.append(series)


def _add_stand_ins(choice: Choice, offers: list[Offer]) -> None:
    """A bridge system may pass the anemometer's reading on as VWR for a moment."""
    for offer in offers:
        feeds = [(choice.feeds.get(name), feed[0]) for name, feed in offer.items()]
        if all(used and series.is_brief_stand_in_for(used[0]) for used, series in feeds):
            for name, feed in offer.items():
                choice.feeds[name] += feed


def _say_doubled(choice: Choice, offer: Offer, outcome: str, channel: str) -> None:
    names = names_of(each.stream for feed in offer.values() for each in feed if each.is_doubled)
    message = (
        f"{names} jumps between two sets of values, as two instruments with one talker ID do. {outcome}. "
        "Give each instrument its own talker ID, or record it with a tag block's source."
    )
    choice.say("mixed_instruments", message, channel, "warning")


def _say_seconds(choice: Choice, group: str, channels: list[str], offers: list[Offer]) -> None:
    taken = [name for name in channels if name in choice.feeds]
    if not taken:
        return
    used = choice.streams(*taken)
    senders = {_sender(stream) for stream in used}
    # A log's ground speed is no second receiver.
    rivals = [
        (name, series.stream)
        for offer in offers
        for name, feed in offer.items()
        for series in feed
        if _sender(series.stream) not in senders and (name, series.stream.kind) != ("sog_kn", "VBW")
    ]
    if others := [stream for _, stream in rivals]:
        message = (
            f"The {group} is from {names_of(used)}, not from {names_of(others)}. "
            f'To change that, set [columns] {rivals[0][0]} = {{ from = "{others[0].name}" }}.'
        )
        if all(name in choice.given for name in taken):
            message = f"The {group} is from {names_of(used)}, as [columns] says, not from {names_of(others)}."
        choice.say("second_instrument", message, taken[0])
    elif len({stream.instrument for stream in used}) > 1 and len(taken) > 1:
        parts = "; ".join(f"{name} from {names_of(choice.streams(name))}" for name in taken)
        choice.say("second_instrument", f"More than one talker gives the {group}: {parts}.", taken[0])


def _rank(series: Series) -> tuple[bool, bool, int, tuple[bool, str, str], int, str]:
    """Measured before worked out, a shaft before an engine, and then by the kind and the talker."""
    stream = series.stream
    as_good_as = "RMC" if stream.is_of_a_fix else "THS" if stream.kind == "HDT" else stream.kind
    worth = series.quantity in INDIRECT, _is_engine(stream), _RANKS[as_good_as]
    return *worth, stream.preference, _RANKS[stream.kind], stream.name


def _is_engine(stream: Stream) -> bool:
    return stream.kind == "RPM" and stream.part.startswith("E")


def _sender(stream: Stream) -> Stream:
    return stream._replace(kind="")


def _streams(offer: Offer) -> list[Stream]:
    return [each.stream for feed in offer.values() for each in feed]


def _minutes(offer: Offer) -> int:
    return max(each.minutes for feed in offer.values() for each in feed)


def _is_doubled(offer: Offer) -> bool:
    return any(each.is_doubled for feed in offer.values() for each in feed)
