"""A voyage report in plain text, small enough for ship's email."""

import textwrap

from analysis.escaping import printable
from analysis.formatting import duration, moment, ship_title
from analysis.reports import account_sentences, charter_sentences, hull_sentences, voyage_sentences
from analysis.reports.report_content import ReportContent

MAX_BYTES = 3900
_WIDTH = 72
_MAX_ITEM_BYTES = 400


def _summary(content: ReportContent) -> list[str]:
    review, voyage = content.review, content.voyage
    sailed = f"{moment(voyage.start)} to {moment(voyage.end)} UTC"
    sailed = ", ".join(filter(None, [account_sentences.route(content.account), sailed]))
    sentences = [
        f"{ship_title(review.ship[:60], review.simulated)}, voyage {voyage.id}",
        f"{sailed}, {(voyage.condition or 'loading unknown')[:40]}.",
        account_sentences.voyage_headline(content.account),
        voyage_sentences.verdict(voyage),
        f"{voyage_sentences.speed_made(voyage)} {voyage_sentences.speed_lost(voyage).replace('   ', ', ')}",
        voyage_sentences.cost(voyage),
        voyage_sentences.history(voyage),
        voyage_sentences.basis(voyage),
    ]
    return [sentence.strip() for sentence in sentences if sentence]


def _sections(content: ReportContent) -> dict[str, list[str]]:
    """The report's lists by heading, the most important first."""
    review, voyage, record, account, charter = (
        content.review,
        content.voyage,
        content.record,
        content.account,
        content.charter,
    )
    excluded = [each for each in voyage.findings if each.kind == "excluded"]
    others = [each for each in (*voyage.findings, *account.findings) if each not in excluded]
    of_charter = [charter_sentences.headline(charter), charter_sentences.warranty(charter)] if charter else []
    of_account = [
        f"{account_sentences.time_spent(account)} {account_sentences.coverage(account)}",
        account_sentences.cii_headline(content.year),
        account_sentences.fuel_split(account),
    ]
    listed = {
        "Warnings": [each.message for each in content.warnings],
        "Excluded periods": [each.message for each in excluded],
        "The ship now": hull_sentences.summary(review),
        "Charter party": of_charter,
        "Account": list(filter(None, of_account)),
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


def text_report(content: ReportContent) -> str:
    """Under 4 kB. Each section gets a first item before any gets a second, and says how many it left out."""
    head = "".join(_wrapped(_shortened(sentence), "") for sentence in _summary(content))
    listed = _sections(content)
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
