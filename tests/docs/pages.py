"""Reads the manual's Markdown the way GitHub shows it."""

from pathlib import Path

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

ROOT = Path(__file__).resolve().parents[2]


def parse(page):
    return SyntaxTreeNode(MarkdownIt("commonmark").enable("table").parse(page.read_text(encoding="utf-8")))


def text_of(node):
    """The words that a reader sees, without markup."""
    return "".join(each.content for each in node.walk() if each.type in ("text", "code_inline"))
