"""Marks, notes and undo. Each is on disk before the screen confirms it."""

from collections.abc import Sequence
from functools import partial

from analysis.api.frontend import Change, voyage_sentences
from analysis.findings import Finding
from tui.state.session import Session
from tui.widgets.dialogs import Dialogs, Page
from tui.widgets.lines import Line, finding_lines, wrapped

_SOURCE_HINT = "o sets a source, for every voyage of the ship and every reviewer; u undoes it."


def confirm(session: Session, dialogs: Dialogs, message: str) -> None:
    session.reread_record()
    dialogs.tell(message + " For you only: the ship's folder is read-only." * session.writer.is_private)


class Marks:
    def __init__(self, session: Session, dialogs: Dialogs) -> None:
        self._session, self._dialogs = session, dialogs
        self._confirm = partial(confirm, session, dialogs)

    def flag(self) -> None:
        voyage = self._session.chosen()
        was_flagged = self._session.record.status(voyage) == "flagged"
        self._session.writer.mark(voyage, "open" if was_flagged else "flagged")
        self._session.voyages.chosen_id = voyage.id
        self._confirm(f"{voyage.id} {'unflagged' if was_flagged else 'flagged'}.")

    def review(self) -> None:
        voyage = self._session.chosen()
        status = self._session.record.status(voyage)
        was_reviewed = status == "reviewed"
        self._session.writer.mark(voyage, "open" if was_reviewed else "reviewed")
        self._session.voyages.chosen_id = voyage.id
        if not was_reviewed:
            self.go_to_next_to_check()
        done = {"reviewed": "is open again", "flagged": "reviewed, and no longer flagged"}.get(
            status, "reviewed"
        )
        self._confirm(f"{voyage.id} {done}.")

    def go_to_next_to_check(self) -> None:
        session, voyages = self._session, self._session.voyages
        shown = voyages.shown(session.listing().voyages, session.record)
        place = voyages.place_in(shown)
        waiting = [
            each
            for each in shown[place + 1 :] + shown[:place]
            if voyage_sentences.reason_to_look(each, session.record)
        ]
        if waiting:
            voyages.chosen_id = waiting[0].id
        else:
            self._dialogs.tell("No other voyage needs a look.")

    def note(self) -> None:
        voyage = self._session.chosen()

        def save(text: str) -> None:
            self._session.writer.note(voyage, text)
            self._confirm(f"Note on {voyage.id} saved.")

        self._dialogs.ask(f"Note on {voyage.id[:20]}", save)

    def undo(self) -> None:
        change = self._session.writer.undo()
        if change is None:
            self._dialogs.tell("You have nothing to undo.")
        else:
            self._confirm(f"Undone: {_described(change)}.")

    def show_findings(self, of_pane: Sequence[Finding] | None) -> None:
        """Opens a page of the pane's own findings, or with None of the voyage's and the ship's."""
        if of_pane is not None:
            self._dialogs.open(Page(lambda width: finding_lines(of_pane, width)))
            return
        review, record = self._session.review(), self._session.record
        voyage = next(
            (each for each in review.voyages if each.id == self._session.chosen().id), review.voyages[-1]
        )
        remarks = [Finding("remark", text, "note") for text in voyage_sentences.remarks(voyage, record)]

        about = list(voyage.findings)
        if any(finding.setting for finding in about):
            about.append(Finding("hint", _SOURCE_HINT, "note"))

        def page(width: int) -> list[Line]:
            lines = wrapped(
                f"{review.ship}, {voyage.id}: {voyage.verdict}. {voyage_sentences.basis(voyage)}",
                width,
                "heading",
            )
            for title, findings in (
                ("", about),
                ("Review", remarks),
                ("The ship's files", review.findings),
            ):
                if findings:
                    lines += [
                        [],
                        *wrapped(title, width, "heading") * bool(title),
                        *finding_lines(findings, width),
                    ]
            return lines

        self._dialogs.open(Page(page))


def _described(change: Change) -> str:
    details = change.details
    if change.kind == "settings":
        return "the change of " + ", ".join(key.replace(":", " ") for key in details)[:50]
    if change.kind in ("mark", "note"):
        return f"the {change.kind} on {details['voyage']}"
    return "the exclusion" if change.kind == "exclusion" else "taking back an exclusion"
