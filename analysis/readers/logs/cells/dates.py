"""Dates, clock times and zones in any usual spelling. Times are milliseconds of Unix time."""

import datetime
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from analysis.readers.logs.headers.vocabulary import folded
from analysis.ship.log_format import DateOrder
from analysis.units import DAY_MS, DAY_S, HOUR_MS

EARLIEST_MS, LATEST_MS = 315_532_800_000, 4_102_444_800_000  # 1980 and 2100
_EPOCH = datetime.date(1970, 1, 1)
# How a month's name starts in English, German, French, Spanish, Italian, Dutch, Norwegian and Russian.
_MONTHS = (
    "jan ene gen янв", "feb fev фев", "mar mrz mrt maa mae мар", "apr avr abr апр", "may mai mei mag мая маи",
    "jun juin giu июн", "jul juil lug июл", "aug aou ago авг", "sep set сен", "oct okt ott out окт",
    "nov ноя", "dec dez dic des дек",
)  # fmt: skip
# Hours ahead of UTC. Short names that several zones share, such as CST, IST and BST, are not here.
ZONE_HOURS = {
    "WET": 0, "WEST": 1, "CET": 1, "MEZ": 1, "CEST": 2, "MESZ": 2, "EET": 2, "SAST": 2, "EEST": 3, "MSK": 3,
    "SGT": 8, "HKT": 8, "AWST": 8, "JST": 9, "KST": 9, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13,
    "BRT": -3, "EDT": -4, "EST": -5, "PDT": -7, "AKDT": -8, "AKST": -9, "HST": -10,
}  # fmt: skip
# What may follow an offset and adds nothing to it: JST, +09, (Japan Standard Time) or [Asia/Tokyo].
AFTER_OFFSET = r"(?: [A-Za-z]{1,5}| [+-]\d{2,4}| ?\([^)]*\)| ?\[.*\]| [A-Za-z]+/\S+)"
_OFFSET = (
    r"(?:\s*\(?(?P<utc>Z|UTC|GMT)\b)?"
    r"(?:\s*(?P<sign>[+-])(?P<ahead>[01]?\d)(?::?(?P<part>[0-5]\d))?"
    rf"(?:(?= (?:19|20)\d\d$)|\)?{AFTER_OFFSET}?$))?"
    r"(?:\s*[(\[]?(?-i:(?P<zone>[A-Z][a-z]+/[A-Z][\w/+-]+|[A-Z]{1,3}[SD]T|"
    + "|".join(ZONE_HOURS)
    + r"))\b[)\]]?)?"
)
_CLOCK = re.compile(
    r"(?P<before>오전|오후|上午|下午|午前|午後)?\s*(?<!\d)(?P<hour>\d\d?)\s*[:h시時时]\s*(?P<minute>\d\d?)[분分]?"
    r"(?:(?::|(?<=[분分]) ?)(?P<second>\d\d?(?:[.,:]\d+)?)[초秒]?)?"
    r"(?:\s*(?P<half>[AP])\.?\s?M\b\.?)?" + _OFFSET,
    re.IGNORECASE | re.ASCII,
)
# Spellings without a colon, and what they become.
_WITHOUT_COLON = (
    (re.compile(r"^(\d{4})(\d\d)(\d\d)[T _-]?(\d\d)(\d\d)(\d\d(?:\.\d+)?)?"), r"\1-\2-\3 \4:\5:\6"),
    (re.compile(r"^(\d\d)(\d\d)(\d\d) ?(?:Z|UTC) ?([A-Za-z]{3}) ?(\d{2,4})$"), r"\1 \4 \5 \2:\3Z"),
    (
        re.compile(r"^(\w+[-/. ]\w+[-/. ]\d+)[T _/]+(\d\d?)[.-]?(\d\d)(?:[.-]?(\d\d))?(?![\d:])"),
        r"\1 \2:\3:\4",
    ),
    (re.compile(r"^(\d{4}-\d\d-\d\d)[T ](\d\d)(?=Z?$)"), r"\1 \2:00"),
)


@dataclass(frozen=True)
class Stamp:
    """A cell split into the text of its date, its time of day, and its offset from UTC.

    `zone` is a zone's name, if the cell gives that and no offset.
    """

    date: str
    clock_ms: int | None = None
    offset_ms: int | None = None
    zone: str = ""


@lru_cache(maxsize=64)
def split_stamp(cell: str) -> Stamp:
    text = unicodedata.normalize("NFKC", cell[:80]).strip(" '\"")
    if ":" not in text:
        for pattern, replacement in _WITHOUT_COLON:
            text = re.sub(r":(?!\d)", "", pattern.sub(replacement, text))
    found = _CLOCK.search(text)
    if not found:
        return Stamp(text)
    hour, second = int(found["hour"]), float(re.sub("[,:]", ".", found["second"] or "0"))
    if (half := found["half"] or found["before"]) and hour <= 12:
        hour = hour % 12 + 12 * (half in ("P", "p", "오후", "下午", "午後"))
    if hour > 24 or int(found["minute"]) > 59 or second >= 61:
        return Stamp("")
    offset_ms = 0 if found["utc"] else None
    if found["sign"]:
        offset_ms = int(found["sign"] + "1") * (int(found["ahead"]) * 60 + int(found["part"] or 0)) * 60_000
    if offset_ms is None and found["zone"] in ZONE_HOURS:
        offset_ms = ZONE_HOURS[found["zone"]] * HOUR_MS
    clock_ms = hour * HOUR_MS + int(found["minute"]) * 60_000 + round(second * 1000)
    zone = (found["zone"] or "") if offset_ms is None else ""
    return Stamp(f"{text[: found.start()]} {text[found.end() :]}".strip(), clock_ms, offset_ms, zone)


@lru_cache(maxsize=4096)
def date_readings(text: str) -> dict[DateOrder | None, int]:
    """Midnight of the date in each possible order. The key is None if the order is unambiguous."""
    if found := re.fullmatch(r"(\d{8}|\d{3}(?:19|20)\d\d)(?:\.0+)?", text):  # saved as a number
        text = found[1].zfill(8)
    numbers = re.findall(r"\d+", text, re.ASCII)
    month = _named_month(text)
    orders: dict[DateOrder | None, list[str]] = {}
    if month and len(numbers) == 2:
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        orders = {None: [year, str(month), day]}
    elif len(numbers) == 1 and re.fullmatch(r"\d{8}", text):
        orders = {None: [text[:4], text[4:6], text[6:]]}
        if _midnight(*orders[None]) is None:
            return date_readings(f"{text[:2]}/{text[2:4]}/{text[4:]}")
    elif len(numbers) == 3 and not month:
        first, second, third = numbers
        if len(first) == 4 or re.search("[년年]", text):
            orders = {None: numbers}
        else:
            orders = {"day_first": [third, second, first], "month_first": [third, first, second]}
            if len(third) <= 2:
                orders["year_first"] = numbers
    return {order: ms for order, parts in orders.items() if (ms := _midnight(*parts)) is not None}


def date_in_name(file_name: str) -> int | None:
    found = re.search(r"(?<!\d)(20\d\d)[-_.]?(\d\d)[-_.]?(\d\d)", file_name)
    return _midnight(*found.groups()) if found else None


def clock_ms(cell: str) -> int | None:
    """The time of day in a column of its own: 12:00, 1200, 12.00, 120000, 12, or a fraction of a day."""
    if (stamp := split_stamp(cell)).clock_ms is not None:
        return stamp.clock_ms
    text = re.sub(r"(?i)\s*(?:lt|utc|gmt|smt|z|hrs?|h|uhr)$", "", cell.strip()).replace(",", ".")
    if text.lower() == "noon":
        return 12 * HOUR_MS
    if re.fullmatch(r"0\.(?:\d|\d{3,}|25|75)", text):
        return round(float(text) * DAY_S) * 1000
    found = re.fullmatch(r"(\d\d?)(?:[.-]?([0-5]\d)(?:[.-]?([0-5]\d))?)?", text)
    if not found or int(found[1]) > 24:
        return None
    return int(found[1]) * HOUR_MS + int(found[2] or 0) * 60_000 + int(found[3] or 0) * 1000


def zone_ms(cell: str) -> int | None:
    """A zone such as +8, UTC-03:30, 5.5 or 8E, with the sign as written."""
    text = cell.upper().replace("−", "-").replace(",", ".").replace("1899-12-31", "")
    size = r"([+-]?)\s*(\d\d?)(?:(\.\d+)|:?([0-5]\d)(?::00)?)?"
    pattern = rf"\W*?(?:UTC|GMT|ZD|Z)?\s*(?:{size}\s*(?:H|HRS?)?\s*([EW]?))?\)?"
    found = re.fullmatch(pattern, text.strip(), re.ASCII)
    if not found or not re.search(r"\w", text):
        return None
    hours = int(found[2] or 0) + float(found[3] or 0) + int(found[4] or 0) / 60
    if hours > 14 or hours * 4 % 1:
        return None
    return round(hours * HOUR_MS) * (-1 if found[1] == "-" or found[5] == "W" else 1)


def _named_month(text: str) -> int | None:
    """The month's number, from the last word that fits. An earlier one may be a weekday, such as mardi."""
    words = [folded(word) for word in re.findall(r"[^\W\d_]{3,}", text)]
    months = (
        number
        for word in reversed(words)
        for number, starts in enumerate(_MONTHS, 1)
        if word.startswith(tuple(starts.split()))
    )
    return next(months, None)


def _midnight(year: str, month: str, day: str) -> int | None:
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    try:
        full_year = int(year) if len(year) == 4 else 1980 + (int(year) + 20) % 100
        return (datetime.date(full_year, int(month), int(day)) - _EPOCH).days * DAY_MS
    except ValueError:
        return None


def series_of(file_name: str) -> str:
    """The name without its digits, which the files of one logger share."""
    return re.sub(r"\d", "", file_name)
