"""The methods. Each is a recipe of filters and corrections for the one pipeline."""

from dataclasses import dataclass, replace

from analysis.errors import check_choice

_SIMPLE_FILTERS = ("speed", "rudder", "shallow", "steps", "sector", "loading")
_ISO_FILTERS = ("outlier", "unsteady", "cold", "wind", "shallow", "rudder", "loading", "power")


@dataclass(frozen=True)
class Method:
    """`filters` names methods of rows.filters.Filters, in the order in which they apply."""

    name: str
    summary: str
    filters: tuple[str, ...]
    wave_model: str = "off"
    corrects_wind: bool = True
    corrects_water: bool = False
    follows_iso19030: bool = False
    learns_gains: bool = False  # scales the corrections to the ship's own logs
    any_draught: bool = False  # needs no matching loading condition
    decomposes: bool = False  # finds the weather's effect by MISO, not by formulas


METHODS = {
    method.name: method
    for method in (
        Method(
            "calibrated",
            "one model fitted to her own logs; calm hours count most",
            _SIMPLE_FILTERS,
            "snnm",
            corrects_water=True,
            learns_gains=True,
            any_draught=True,
        ),
        Method(
            "spa", "corrects wind, waves and water by ISO 15016", _SIMPLE_FILTERS, "snnm", corrects_water=True
        ),
        Method(
            "iso19030", "corrects wind; drops strong wind; ignores waves", _ISO_FILTERS, follows_iso19030=True
        ),
        Method(
            "iso19030-waves",
            "ISO 19030 with STAWAVE-2 in place of the wind filter",
            tuple(name for name in _ISO_FILTERS if name != "wind"),
            "stawave2",
            follows_iso19030=True,
        ),
        Method(
            "miso",
            "splits the loss by how speed follows current, waves and wind",
            ("speed", "shallow", "loading"),
            corrects_wind=False,
            decomposes=True,
        ),
    )
}


def with_iso_filters(method: Method) -> Method:
    """The method's own corrections, on the rows that ISO 19030 keeps, by loading condition."""
    return replace(method, filters=_ISO_FILTERS, any_draught=False)


def method_named(name: str) -> Method:
    check_choice("method", name, METHODS)
    return METHODS[name]
