"""Arguments and flags that several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from analysis.findings import Finding

if TYPE_CHECKING:
    from analysis.ship.model import Ship

ShipFolder = Annotated[Path, typer.Argument(metavar="SHIP", help="The folder that holds ship.toml.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
ConditionName = Annotated[
    str | None, typer.Option("--condition", help="A loading condition in ship.toml. Default: the first.")
]
HullValue = Annotated[
    float | None,
    typer.Option("--fouling-pct", help="The hull's performance value: -5 is 5 % slower. Default: 0."),
]
Latest = Annotated[
    bool, typer.Option("--latest", help="Take her latest loading and the hull's present state from the logs.")
]
MethodName = Annotated[
    str | None, typer.Option("--method", help="calibrated, spa, iso19030, iso19030-waves or miso.")
]
TemplateNames = Annotated[
    list[str] | None, typer.Option("--template", help="A saved template, by name or file. May be repeated.")
]
ThemeName = Annotated[
    str | None, typer.Option("--theme", help="terminal, day, dusk, night, mono or your own.")
]
AsciiOnly = Annotated[bool, typer.Option("--ascii", help="Send nothing but ASCII.")]


def ship_as_asked(
    folder: Path, latest: bool, condition: str | None, fouling_pct: float | None
) -> tuple["Ship", str | None, float, list[Finding]]:
    """With her condition, her hull and what to say of them. A flag that is given wins over --latest."""
    from analysis.ship.ship_file import load_ship

    ship = load_ship(folder)
    if not latest:
        return ship, condition, fouling_pct or 0.0, []
    from analysis.workspace.present_state import latest_loading, present_hull
    from analysis.workspace.review import review_ship

    review, findings = review_ship(ship.file.parent), []
    if condition is None:
        loaded, finding = latest_loading(ship, review)
        ship, condition = ship.with_condition(loaded), loaded.name
        findings.append(finding)
    if fouling_pct is None:
        fouling_pct, finding = present_hull(ship, review)
        findings.append(finding)
    return ship, condition, fouling_pct, findings
