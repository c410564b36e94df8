"""The open ship's account and charter results, worked out in the background. Each may raise NotReady."""

from analysis.api import CharterResult, ShipAccount, VoyageAccount
from analysis.api.frontend import Books, assess_if_warranted, open_books, save_account
from tui.state.session import Session


def _books(session: Session) -> Books:
    folder = session.folder_in_force(session.books_job)
    return session.books_job.result(session.files_key, lambda: open_books(folder))


def ship_account(session: Session) -> ShipAccount:
    opened, review, key, method = _books(session), session.final_review(), session.key, session.chosen_method
    cache = session.folder().cache

    def work() -> ShipAccount:
        account = opened.account(review)
        save_account(cache, key, method, account)
        return account

    return session.extra_job.result((key, "account", method), work)


def voyage_account(session: Session) -> VoyageAccount:
    """The chosen voyage, with its days."""
    opened, voyage = _books(session), ship_account(session).voyage(session.chosen().id)
    key = session.key, "days", session.chosen_method, voyage.id
    return session.extra_job.result(key, lambda: opened.with_days(voyage))


def charter_result(session: Session) -> CharterResult | None:
    """None if the chosen voyage has no warranty."""
    folder, opened = session.folder_in_force(session.extra_job), _books(session)
    result = session.final_review().voyage(session.chosen().id)
    account = ship_account(session).voyage(result.id)
    key = session.key, "charter", session.chosen_method, result.id
    return session.extra_job.result(key, lambda: assess_if_warranted(folder, opened, account, result))
