"""Finished accounts in the cache, under their review's key. Finding one loads nothing heavy."""

from analysis.account.results import ShipAccount
from analysis.workspace.cache.store import Cache, key_of


def saved_account(key: str, method: str | None) -> ShipAccount | None:
    return Cache().load(_name(key, method), ShipAccount)


def save_account(cache: Cache, key: str, method: str | None, account: ShipAccount) -> None:
    cache.store(_name(key, method), account)


def _name(key: str, method: str | None) -> str:
    return f"{key_of('account', key, method)}.json"
