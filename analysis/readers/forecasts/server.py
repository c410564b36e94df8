"""One request to Open-Meteo or to a compatible server. Nothing else in Wakeline uses the network."""

import json
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import quote_plus, urlencode, urlsplit

from analysis.errors import InputError

MAX_ANSWER_BYTES = 20_000_000
_THIS_MACHINE = ("localhost", "127.0.0.1", "::1")
_AGAIN = "Check the link and try again."


@dataclass(frozen=True)
class Server:
    """Where to fetch from. `base_url` must serve both APIs; without it, Open-Meteo's own hosts are used."""

    base_url: str | None = None
    api_key: str | None = field(default=None, repr=False)
    timeout_s: float = 120

    def __post_init__(self) -> None:
        if self.base_url is None:
            return
        try:
            parts = urlsplit(self.base_url)
        except ValueError:
            parts = urlsplit("")
        if parts.scheme not in ("http", "https") or not parts.hostname:
            cause = f"{self._without_key(self.base_url)} is not a web address"
            raise InputError(cause, "Begin it with https:// or http://.")
        if self.api_key and parts.scheme == "http" and parts.hostname not in _THIS_MACHINE:
            raise InputError("others could read the API key on an http:// link", "Use an https:// address.")

    def address(self, free_host: str, path: str, query: Mapping[str, str]) -> str:
        base_url = self.base_url or f"https://{'customer-' if self.api_key else ''}{free_host}"
        keyed = {**query, "apikey": self.api_key} if self.api_key else query
        return f"{base_url.rstrip('/')}{path}?{urlencode(keyed, safe=',:')}"

    def get(self, url: str) -> tuple[list[dict[str, Any]], int]:
        """The locations in the answer, and its size in bytes."""
        host = urlsplit(url).netloc.rpartition("@")[2]
        status, packed = self._download(url, host)
        answer = _parsed(packed, host)
        if status != 200 or (isinstance(answer, dict) and answer.get("error")):
            reason = self._without_key(str(answer.get("reason", ""))) if isinstance(answer, dict) else ""
            cause = f"refused (HTTP {status}{f': {reason[:200]}' if reason else ''})"
            raise InputError(cause, _fix(status, reason), file=host)
        locations = answer if isinstance(answer, list) else [answer]
        if not all(isinstance(each, dict) for each in locations):
            raise InputError("sent something cut short, or not a forecast", _AGAIN, file=host)
        return locations, len(packed)

    def _download(self, url: str, host: str) -> tuple[int, bytes]:
        # These are slow to import, and only a download needs them.
        from http.client import HTTPException
        from urllib.error import HTTPError
        from urllib.request import BaseHandler, HTTPRedirectHandler, ProxyHandler, Request, build_opener

        class NoRedirects(HTTPRedirectHandler):
            def redirect_request(self, *_: Any, **__: Any) -> None:
                return None

        # A redirect could carry the key to another host, and a proxy could read it in plain HTTP.
        handlers: list[BaseHandler] = [NoRedirects()] if self.api_key else []
        if self.api_key and urlsplit(url).scheme == "http":
            handlers.append(ProxyHandler({}))
        try:
            try:
                request = Request(url, headers={"Accept-Encoding": "gzip"})
                response = build_opener(*handlers).open(request, timeout=self.timeout_s)
            except HTTPError as refusal:
                response = refusal
            with response:
                return response.status, response.read(MAX_ANSWER_BYTES + 1)
        except (OSError, HTTPException, ValueError) as error:
            reason = getattr(error, "reason", error)
            cause = (
                f"was silent for {self.timeout_s:g} s"
                if isinstance(reason, TimeoutError)
                else f"gave no answer ({self._without_key(str(reason))[:200]})"
            )
            raise InputError(cause, _AGAIN, file=host) from None

    def _without_key(self, text: str) -> str:
        if not self.api_key:
            return text
        return text.replace(quote_plus(self.api_key, safe=",:"), "***").replace(self.api_key, "***")


def _fix(status: int, reason: str) -> str:
    if 300 <= status < 400:
        return "Check the address. With an API key, a redirect is not followed."
    if status in (401, 403) or "api key" in reason.lower():
        return "Check the API key."
    return "Check the route and the date." if status == 400 else "Try again later."


def _parsed(packed: bytes, host: str) -> Any:
    """The answer's JSON, after any gzip. None if it is not JSON, such as a hotspot's login page."""
    try:
        data = (
            zlib.decompressobj(31).decompress(packed, MAX_ANSWER_BYTES + 1)
            if packed[:2] == b"\x1f\x8b"
            else packed
        )
        if len(data) > MAX_ANSWER_BYTES:
            raise InputError(
                f"sent more than {MAX_ANSWER_BYTES // 10**6} MB", "Check the address.", file=host
            )
        return json.loads(data)
    except (ValueError, zlib.error, RecursionError):
        return None
