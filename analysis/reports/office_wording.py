"""Findings as the office reads them: without the names of settings, which only the ship's folder needs."""

import re

from analysis.ship.model import Ship

_KEY = r"[a-z]+(?:[._][a-z0-9]+)*_[a-z0-9]+"
_TABLES = "|".join(field.alias or name for name, field in Ship.model_fields.items())
_NAMES_A_SETTING = re.compile(rf"\[({_TABLES})(\.\w+)?\]|ship\.toml|\b[Ss]et {_KEY}| --[a-z]")
_UNITS = {
    "m": " m", "m2": " m²", "t": " t", "s": " s", "kw": " kW", "kn": " kn", "rpm": " rpm",
    "mj_kg": " MJ/kg", "g_kwh": " g/kWh",
}  # fmt: skip
_KEY_AND_VALUE = re.compile(rf"(?<![\w/.-])({_KEY})(?![\w/]|\.\w)(?: (\d[\d.]*\d|\d))?")
_TRADE_WORDS = {
    "lpp": "Lpp",
    "loa": "LOA",
    "lcv": "calorific value",
    "sfoc": "SFOC",
    "gm": "GM",
    "mcr": "MCR",
}


def office_wording(message: str) -> str:
    """Advice on a setting is left out, and any other key becomes words: "breadth_m 32" is "breadth 32 m"."""
    message = re.sub(r",? (not|under \S+) in ship\.toml|, or set [^.]*", "", message)
    kept = [each for each in re.split(r"(?<=\.) (?=[A-Z])", message) if not _NAMES_A_SETTING.search(each)]
    return _KEY_AND_VALUE.sub(_in_words, " ".join(kept))


def _in_words(found: re.Match[str]) -> str:
    name, value = found[1], found[2]
    unit = next((unit for unit in _UNITS if name.endswith(f"_{unit}")), None)
    words = re.split("[._]", name.removesuffix(f"_{unit}"))
    text = " ".join(_TRADE_WORDS.get(word, word) for word in words)
    return f"{text} {value}{_UNITS.get(unit or '', '')}" if value else text
