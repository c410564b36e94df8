"""Every relative link in the manual leads to a file, and to a heading if it names one."""

import re
from collections import Counter
from urllib.parse import unquote, urlsplit

import pytest

from tests.docs.pages import ROOT, parse, text_of

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("analysis/**/*.md")])


def anchors(page):
    """By GitHub's rule: lower case, no punctuation, hyphens for spaces, and a number after a repeat."""
    counts = Counter(
        re.sub(r"[^\w\- ]", "", text_of(node).lower()).replace(" ", "-")
        for node in parse(page).walk()
        if node.type == "heading"
    )
    return {*counts, *(f"{name}-{repeat}" for name, count in counts.items() for repeat in range(1, count))}


def leads_somewhere(link, page):
    url = urlsplit(link)
    if url.scheme:
        return True
    target = page.parent / unquote(url.path) if url.path else page
    if url.fragment and target.suffix == ".md":
        return target.is_file() and unquote(url.fragment) in anchors(target)
    return target.exists()


def broken_links(page):
    links = [
        node.attrs.get("href") or node.attrs.get("src") for node in parse(page).walk() if not node.is_root
    ]
    return [link for link in links if link and not leads_somewhere(link, page)]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    assert broken_links(page) == []


def test_a_missing_file_or_heading_is_found(tmp_path):
    (tmp_path / "other.md").write_text("# The hull's `[log]`\n## Limits\n## Limits\n```\n# Code\n```\n")
    good = ["#here", "other.md", "other.md#the-hulls-log", "other.md#limits-1", "https://example.org/x#y"]
    bad = ["#there", "gone.md", "gone.md#limits", "other.md#limits-2", "other.md#code"]
    page = tmp_path / "page.md"
    page.write_text("# Here\n\n| Link |\n|---|\n" + "".join(f"| [a]({link}) |\n" for link in good + bad))
    assert broken_links(page) == bad
