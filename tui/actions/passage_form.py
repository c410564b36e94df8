"""What the Forecast pane is asked with: weather files, a route or track, a departure, a speed and an ETA."""

from collections.abc import Callable, Hashable
from dataclasses import astuple
from functools import partial
from pathlib import Path

from analysis.api.frontend import (
    FORECASTS_FOLDER,
    ROUTES_FOLDER,
    PassageRequest,
    PresentShip,
    Track,
    checked_track,
    log_files,
)
from analysis.dates import parse_time
from analysis.errors import InputError
from analysis.files import stamp
from analysis.units import HOUR_S
from tui.state.remembered import between, given_at_s, recall, remember
from tui.state.resume import ResumeState
from tui.widgets.dialogs import Choice, Dialogs, Menu, Prompt, numbers_in
from tui.widgets.keys import Key

_SAME_DELIVERY_NS = 6 * HOUR_S * 10**9  # files saved this close together are taken as one forecast


class PassageForm:
    """Until the user chooses, it takes the latest route, and the weather files that came last."""

    def __init__(
        self, ship_folder: Path, dialogs: Dialogs, place: ResumeState, top_speed_kn: Callable[[], float]
    ) -> None:
        self._folder, self._dialogs, self._place, self._top_speed_kn = (
            ship_folder,
            dialogs,
            place,
            top_speed_kn,
        )
        self._weather: list[Path] | None = None
        if not any(
            stamp(path)[1] / 1e9 > given_at_s(place, "weather") for path in self._files(FORECASTS_FOLDER)
        ):
            self._weather = (
                recall(place, "weather", lambda names: [_existing(name) for name in names]) or None
            )
        file, track = (
            recall(place, "route", _existing),
            recall(place, "route", lambda kept: checked_track(str(kept[0]), *kept[1:])),
        )
        self._route: Path | Track | None = file or track
        self._depart = recall(place, "depart", lambda text: parse_time(str(text)))
        self._speed_kn = recall(place, "passage_speed_kn", between(1, 60))
        self._speed_is_checked = False
        self.eta = recall(place, "eta", lambda text: parse_time(str(text)))

    def weather_in_words(self) -> str:
        first, *others = self._chosen_weather()
        return first.name + f" +{len(others)}" * bool(others)

    def keys(self) -> list[Key]:
        return [
            Key("w", "choose weather files", self._choose_weather, "weather"),
            Key("p", "choose or type the route", self._choose_route, "route"),
            Key("d", "departure time", self._ask_departure, "depart"),
            Key("s", "ordered speed", self._ask_speed, "speed"),
        ]

    def lacking(self) -> str | None:
        if not self._chosen_weather():
            return (
                "Put a GRIB, NetCDF, Open-Meteo or bulletin file in "
                f"{self._folder / FORECASTS_FOLDER}, or press w to name one."
            )
        if self._chosen_route() is None:
            return (
                f"Put a route (RTZ, S-421, rt3, rte, GPX, KML or CSV) in {self._folder / ROUTES_FOLDER}, "
                "or press p to type a position and course."
            )
        return None

    def request(self, today: PresentShip) -> tuple[Hashable, PassageRequest]:
        """A key that differs whenever the request or its files do, and the request."""
        weather, route = self._chosen_weather(), self._chosen_route()
        if route is None or not weather:
            raise InputError("There is nothing to judge yet", self.lacking() or "")
        if self._speed_kn and not self._speed_is_checked and self._speed_kn > round(self._top_speed_kn(), 1):
            self._speed_kn = None
        self._speed_is_checked = True
        files = [(path, stamp(path)) for path in (*weather, route) if isinstance(path, Path)]
        key = tuple(files), route, self._depart, self._speed_kn, today.key
        return key, PassageRequest(
            today.ship,
            weather,
            route,
            self._depart,
            self._speed_kn,
            today.condition.name,
            today.fouling_pct,
        )

    def _files(self, name: str) -> list[Path]:
        """Newest first."""
        return sorted(log_files(self._folder / name), key=lambda path: -stamp(path)[1])

    def _chosen_weather(self) -> list[Path]:
        if self._weather is not None:
            return self._weather
        files = self._files(FORECASTS_FOLDER)
        return [path for path in files if stamp(files[0])[1] - stamp(path)[1] < _SAME_DELIVERY_NS]

    def _chosen_route(self) -> Path | Track | None:
        return self._route or next(iter(self._files(ROUTES_FOLDER)), None)

    def _choose_weather(self) -> None:
        def switch(path: Path) -> None:
            chosen = self._chosen_weather()
            self._weather = [each for each in chosen if each != path] if path in chosen else [*chosen, path]
            remember(self._place, "weather", [each.absolute() for each in self._weather])

        def choices() -> list[Choice]:
            chosen = self._chosen_weather()
            listed = [
                Choice(path.name, partial(switch, path), "in use" * (path in chosen))
                for path in dict.fromkeys([*self._files(FORECASTS_FOLDER), *chosen])
            ]
            return [
                *listed,
                Choice(
                    "another file ...",
                    lambda: self._dialogs.ask("File", lambda text: switch(_existing(text))),
                ),
            ]

        self._dialogs.open(Menu("Weather: each one chosen is switched on or off", choices, stays=True))

    def _choose_route(self) -> None:
        def use(route: Path | Track) -> None:
            self._route = route
            remember(self._place, "route", astuple(route) if isinstance(route, Track) else route.absolute())

        def ask_course(position: str) -> None:
            checked_track(position, 90)
            self._dialogs.ask(
                "Course (deg), and hours", lambda text: use(checked_track(position, *numbers_in(text, 1, 2)))
            )

        choices = [
            Choice(path.name, partial(use, path), "in use" * (path == self._chosen_route()))
            for path in self._files(ROUTES_FOLDER)
        ]
        choices += [
            Choice(
                "a position and course ...",
                lambda: self._dialogs.ask("Position", ask_course, help="Such as 34 10N 129 30E"),
            ),
            Choice("another file ...", lambda: self._dialogs.ask("File", lambda text: use(_existing(text)))),
        ]
        self._dialogs.choose("Route", choices)

    def _ask_departure(self) -> None:
        def use(text: str) -> None:
            self._depart = parse_time(text) if text else None
            remember(self._place, "depart", self._depart)

        hint = "Such as 2025-03-01 06:00. Empty is the start of the forecast."
        self._dialogs.open(Prompt("Depart (UTC)", use, help=hint, may_be_empty=True))

    def ask_eta(self, then: Callable[[], None]) -> None:
        def use(text: str) -> None:
            self.eta = parse_time(text) if text else None
            remember(self._place, "eta", self.eta)
            then()

        hint = "Such as 2025-03-07 18:00. Empty is no ETA."
        self._dialogs.open(Prompt("Arrive by (UTC)", use, help=hint, may_be_empty=True))

    def _ask_speed(self) -> None:
        def use(text: str) -> None:
            (speed_kn,), top_kn = numbers_in(text), round(self._top_speed_kn(), 1)
            if not 1 <= speed_kn <= top_kn:
                raise InputError(f"she cannot make the passage at {speed_kn:g} kn", f"Type 1 to {top_kn:g}.")
            self._speed_kn = speed_kn
            remember(self._place, "passage_speed_kn", speed_kn)

        self._dialogs.ask("Ordered speed, kn", use)


def _existing(text: str) -> Path:
    if not (path := Path(text).expanduser()).is_file():
        raise InputError(f"there is no file {text}", "Type its full path.")
    return path
