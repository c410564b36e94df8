"""docs/ship-file.md has every key of ship.toml and no other, with its default and its choices."""

import re
import tomllib
from collections import defaultdict
from typing import Literal, get_args, get_origin

import pytest
from pydantic import BaseModel

from analysis.channels import CHANNELS
from analysis.ship.model import Ship
from tests.docs.pages import ROOT, parse, text_of

PAGE = parse(ROOT / "docs/ship-file.md")
TOP_LEVEL = "Top level"


def model_tables(model=Ship, heading=TOP_LEVEL, prefix=""):
    """The fields of each table by key, under its TOML header: [hull], [[event]] or [fuel.*]."""
    tables = {heading: {}}
    for name, field in model.model_fields.items():
        key, kind = field.alias or name, field.annotation
        inner = [each for each in (kind, *get_args(kind)) if isinstance(each, type(BaseModel))]
        if inner:
            header = {tuple: "[[{}]]", dict: "[{}.*]"}.get(get_origin(kind), "[{}]").format(prefix + key)
            tables |= model_tables(inner[0], header, f"{prefix}{key}.")
        else:
            tables[heading][key] = field
    return tables


def code_in(node):
    return [each.content for each in node.walk() if each.type == "code_inline"]


def page_rows(first_title):
    """For each heading, the rows of its tables that begin with this column, once for each name in it."""
    rows, heading = defaultdict(list), None
    for block in PAGE.children:
        if block.type == "heading":
            heading = re.sub(r"\.[A-Z]+]", ".*]", text_of(block))
        elif block.type == "table":
            titles, *body = [row for row in block.walk() if row.type == "tr"]
            if text_of(titles[0]) == first_title:
                rows[heading] += [(name, row) for row in body for name in code_in(row[0])]
    return dict(rows)


MODEL_TABLES, PAGE_TABLES = model_tables(), page_rows("Key")
EACH_TABLE = pytest.mark.parametrize("heading", MODEL_TABLES)


def test_the_page_has_every_table_and_no_other():
    assert set(PAGE_TABLES) == set(MODEL_TABLES)


@EACH_TABLE
def test_a_table_has_every_key_once_and_no_other(heading):
    assert sorted(key for key, _ in PAGE_TABLES[heading]) == sorted(MODEL_TABLES[heading])


@EACH_TABLE
def test_fixed_defaults_are_those_of_the_code(heading):
    """A key whose default is None or empty is estimated elsewhere, and the page says how in words."""
    for key, (_, _, if_absent, _) in PAGE_TABLES[heading]:
        field = MODEL_TABLES[heading][key]
        if field.is_required():
            assert text_of(if_absent) == "Required", key
        elif isinstance(field.default, int | float):
            assert tomllib.loads(f"value = {text_of(if_absent)}")["value"] == field.default, key
        elif isinstance(field.default, str) and field.default:
            assert text_of(if_absent) == field.default, key


@EACH_TABLE
def test_every_choice_is_listed(heading):
    for key, row in PAGE_TABLES[heading]:
        kind = MODEL_TABLES[heading][key].annotation
        literals = [each for each in (kind, *get_args(kind)) if get_origin(each) is Literal]
        if literals and get_origin(kind) is not tuple:  # the names for filters_off are in methods.md
            assert set(get_args(literals[0])) <= set(code_in(row)), key


def test_every_channel_is_listed():
    listed = [name for name, _ in page_rows("Channels")["[columns.*]"]]
    assert sorted(listed) == sorted(["time", "voyage", *CHANNELS])


def test_the_examples_are_valid_ship_files():
    examples = [block.content for block in PAGE.children if block.type == "fence"]
    first, second = (Ship.model_validate(tomllib.loads(example)) for example in examples)
    assert first.condition("laden").power_kw[0] == 3100
    assert second.columns["shaft_power_kw"].unit == "MW"
