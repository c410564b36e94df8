"""Opens a ship folder's books."""

import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from analysis.account.books import Books
from analysis.account.voyages import Sailing
from analysis.findings import Finding
from analysis.readers.logs.mapping.layouts import Layouts
from analysis.readers.logs.sources import ship_log_files
from analysis.workspace.folder import ShipFolder
from analysis.workspace.voyages.amounts import file_amounts
from analysis.workspace.voyages.port_calls import events_in

_WORKERS = 2


def open_books(folder: ShipFolder) -> Books:
    """The logs are read again the first time, since a review needs only their rates."""
    # A file with no rows of channels may still give fuel, unless it could not be read.
    files = [
        file
        for file in folder.log_files()
        if file.parts or all(each.finding.kind != "unreadable" for each in file.findings)
    ]
    layouts = Layouts(folder.ship, ship_log_files(folder.path, folder.ship))
    amounts = []
    with ThreadPoolExecutor(_WORKERS) as pool:
        try:
            for each in pool.map(lambda file: file_amounts(file, folder.path, layouts, folder.cache), files):
                amounts.append(each)
                folder.progress("Adding up the logs", len(amounts), len(files))
        finally:
            pool.shutdown(cancel_futures=True)
    findings: dict[str, Finding] = {}
    for file, each in zip(files, amounts, strict=True):
        for finding in each.findings:  # daily files would repeat it many times, with other figures
            named = replace(finding, message=f"{file.name}: {finding.message}")
            findings.setdefault(re.sub(r"[\d.,]", "", finding.message), named)
    departures = {event.time for event in events_in(files) if event.is_departure}
    return Books(
        folder.ship,
        [source for each in amounts for source in each.sources],
        [Sailing(voyage.start, voyage.end, voyage.start in departures) for voyage in folder.voyages()],
        sorted((names for each in amounts for names in each.ports), key=lambda names: names.time),
        list(findings.values()),
    )
