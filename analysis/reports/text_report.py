"""A voyage report in plain text, small enough for ship's email."""

import textwrap

from analysis.escaping import printable
from analysis.formatting import duration, moment
from analysis.performance.results import ShipReview, VoyageResult
from analysis.reports import hull_sentences, voyage_sentences
from analysis.workspace.record.changes import RecordState

MAX_BYTES = 3900
_WIDTH = 72
_MAX_ITEM_BYTES = 400


def title(review: ShipReview, voyage: VoyageResult) -> str:
    return f"{review.ship[:60]}{' (simulated data)' * review.simulated}, voyage {voyage.id}"


def summary(voyage: VoyageResult) -> list[str]:
    sailed = f"{moment(voyage.start)} to {moment(voyage.end)} UTC"
    sailed = ", ".join(filter(None, [voyage_sentences.ports(voyage), sailed]))
    sentences = [
        f"{sailed}, {(voyage.condition or 'loading unknown')[:40]}.",
        f"Verdict: {voyage.verdict}."
        + (f" To check: {doubt}." if (doubt := voyage_sentences.to_check(voyage)) else ""),
        f"{voyage_sentences.speed_made(voyage)} {voyage_sentences.speed_lost(voyage).replace('   ', ', ')}",
        voyage_sentences.cost(voyage),
        voyage_sentences.history(voyage),
        voyage_sentences.basis(voyage),
    ]
    return [sentence.strip() for sentence in sentences if sentence]


def sections(review: ShipReview, voyage: VoyageResult, record: RecordState) -> dict[str, list[str]]:
    """The report's lists by heading, the most important first."""
    excluded = [each for each in voyage.findings if each.kind == "excluded"]
    others = [each for each in voyage.findings if each not in excluded]
    listed = {
        "Warnings": [each.message for each in others if each.level != "note"],
        "Excluded periods": [each.message for each in excluded],
        "The ship now": hull_sentences.summary(review),
        "Review": voyage_sentences.remarks(voyage, record),
        "Log files": [each.message for each in review.findings if each.level != "note"],
        "Basis": [each.message for each in others if each.level == "note"],
        "Rows removed": [
            f"{each.rows:,} by the filter '{each.rule}'" for each in voyage.filters if each.rows
        ],
        "Hull speed by day": [
            f"{day.day}  {voyage_sentences.hull_speed(day)}  from {duration(day.hours_used)}"
            for day in voyage.days
        ],
    }
    return {heading: items for heading, items in listed.items() if items}


def text_report(review: ShipReview, voyage: VoyageResult, record: RecordState) -> str:
    """Under 4 kB. Each section gets a first item before any gets a second, and says how many it left out."""
    head = "".join(
        _wrapped(_shortened(sentence), "") for sentence in (title(review, voyage), *summary(voyage))
    )
    listed = sections(review, voyage, record)
    kept = dict.fromkeys(listed, 0)

    def text() -> str:
        body = ""
        for heading, items in listed.items():
            body += f"\n{heading}\n" + "".join(
                _wrapped(_shortened(item), "- ") for item in items[: kept[heading]]
            )
            if left_out := len(items) - kept[heading]:
                body += f"- and {left_out} more, in the HTML report\n"
        return head + body

    for most in (1, MAX_BYTES):
        for heading, items in listed.items():
            while kept[heading] < min(most, len(items)):
                kept[heading] += 1
                if len(text().replace("\n", "\r\n").encode()) > MAX_BYTES:
                    kept[heading] -= 1
                    break
    return text()


def _shortened(item: str) -> str:
    data = printable(item).encode()
    return item if len(data) <= _MAX_ITEM_BYTES else f"{data[:_MAX_ITEM_BYTES].decode(errors='ignore')} [cut]"


def _wrapped(text: str, bullet: str) -> str:
    plain = printable(text).replace("±", "+/-")
    return textwrap.fill(plain, _WIDTH, initial_indent=bullet, subsequent_indent=" " * len(bullet)) + "\n"
