"""The sheets of an Excel or OpenDocument workbook."""

import io
import logging
import re
import zipfile
from collections.abc import Iterator

import polars as pl

from analysis.errors import InputError
from analysis.readers.logs.formats import limits
from analysis.readers.logs.formats.header_rows import (
    MOST_TITLE_ROWS,
    SURE_HEADER_CHANNELS,
    HeaderLayout,
    find_header,
)
from analysis.readers.logs.formats.table import FrameTable
from analysis.readers.logs.formats.unpack import ZIP_MARK, Member

OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,8})"[^>/]*>')
_DIMENSION = re.compile(rb'dimension ref="\w+:([A-Z]{1,3})(\d{1,8})"')

# fastexcel logs a warning for each unknown number format in an xls.
# Without a handler, Python would print it.
logging.getLogger("calamine").addHandler(logging.NullHandler())


def sheets(
    member: Member, named: frozenset[str], header_row: int | None
) -> Iterator[FrameTable | InputError]:
    """Every visible sheet that is not empty, or what is wrong with it."""
    import fastexcel  # only workbooks need it

    data = member.whole(limits.MAX_WORKBOOK_BYTES)
    try:
        if data.startswith(ZIP_MARK):
            _check_size(data, member.name)
        book = fastexcel.read_excel(data)
    except InputError:
        raise
    except BaseException as error:
        raise _damaged(error, member.name) from None
    for title in book.sheet_names:
        name = f"{member.name} [{title}]" if len(book.sheet_names) > 1 else member.name
        try:
            sheet = book.load_sheet(title, header_row=None, skip_rows=0, dtypes="string")
            cells = sheet.to_polars() if sheet.visible == "visible" else pl.DataFrame()
        except BaseException as error:
            yield _damaged(error, name)
            continue
        if not cells.is_empty():
            try:
                yield _table(name, cells, named, header_row)
            except InputError as error:
                yield error


def _table(name: str, cells: pl.DataFrame, named: frozenset[str], header_row: int | None) -> FrameTable:
    limits.check_columns(cells.width, name)
    layout = _layout(cells, named, header_row)
    is_unclear = layout is None or layout.known < SURE_HEADER_CHANNELS
    if not header_row and cells.height <= MOST_TITLE_ROWS and is_unclear:
        transposed = cells.transpose()  # the names may be in the first column, with a column for each day
        other_layout = _layout(transposed, named, None)
        if other_layout and other_layout.known >= SURE_HEADER_CHANNELS:
            cells, layout = transposed, other_layout
    if layout is None:
        raise InputError("has no header", "The columns need a row of names above them.", file=name)
    body = cells.slice(layout.first_data_row).filter(pl.any_horizontal(pl.all().is_not_null()))
    return FrameTable(name, layout.headers, body.lazy(), body.height)


def _layout(cells: pl.DataFrame, named: frozenset[str], header_row: int | None) -> HeaderLayout | None:
    top = cells.head(MOST_TITLE_ROWS + (header_row or 0)).iter_rows()
    return find_header([tuple((cell or "").strip() for cell in row) for row in top], named, header_row)


def _damaged(error: BaseException, name: str) -> InputError:
    """The error for a damaged workbook. It takes BaseException, since a Rust panic is not an Exception."""
    if isinstance(error, KeyboardInterrupt | SystemExit):
        raise error
    return InputError(
        "is damaged, locked by a password, or no workbook", "Save it again as xlsx or CSV.", file=name
    )


def _check_size(data: bytes, name: str) -> None:
    """Refuse a huge sheet. It is loaded as a full rectangle, so one far cell could use all the memory."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limits.MAX_WORKBOOK_BYTES:
            cause = f"unpacks to more than {limits.MAX_WORKBOOK_BYTES // 10**6} MB"
            raise InputError(cause, "Save it as CSV.", file=name)
        for entry in archive.infolist():
            if not entry.filename.startswith("xl/worksheets/"):
                continue
            with archive.open(entry) as sheet:
                stated = _DIMENSION.findall(sheet.read(4000))
            if stated and _count_cells(stated) <= limits.MAX_SHEET_CELLS:
                continue
            if _count_cells(_FILLED_CELL.findall(archive.read(entry))) > limits.MAX_SHEET_CELLS:
                cause = f"has a sheet that spans more than {limits.MAX_SHEET_CELLS // 10**6} million cells"
                raise InputError(
                    cause, "Delete stray cells far from the table, or save it as CSV.", file=name
                )


def _count_cells(references: list[tuple[bytes, bytes]]) -> int:
    """The number of cells in the rectangle from A1 that holds all the (column, row) references."""
    letters = max((column for column, _ in references), key=lambda name: (len(name), name), default=b"")
    columns = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
    return int(columns * max((int(row) for _, row in references), default=0))
