"""Size limits for a log. Each is set by judgement, far above what ships' systems write."""

from analysis.errors import InputError

MAX_LINE_BYTES = 1_000_000
MAX_COLUMNS = 5000
MAX_UNPACKED_BYTES = 20_000_000_000
MAX_PACKING_RATIO = 500  # checked once FREE_UNPACKED_BYTES are passed
FREE_UNPACKED_BYTES = 64_000_000
MAX_ZIP_MEMBERS = 20_000
MAX_WORKBOOK_BYTES = 500_000_000  # unpacked; a workbook is read whole
MAX_SHEET_CELLS = 30_000_000
MAX_JSON_BYTES = 200_000_000  # unpacked; JSON is read whole
MAX_JSON_DEPTH = 32  # a package of ISO 19848 needs 9
MAX_BROKEN_PACKAGES = 1000


def check_columns(count: int, file: str) -> None:
    if count > MAX_COLUMNS:
        raise InputError(f"has {count} columns, and the limit is {MAX_COLUMNS}", "Export fewer.", file=file)


def check_channels(count: int, file: str) -> None:
    if count > MAX_COLUMNS:
        raise InputError(f"has values of more than {MAX_COLUMNS} channels", "Export fewer.", file=file)


def check_cells(count: int, file: str) -> None:
    if count > MAX_SHEET_CELLS:
        cause = f"makes a table of more than {MAX_SHEET_CELLS // 10**6} million cells"
        raise InputError(cause, "Export each ship on its own, or set [log] ship.", file=file)


def check_unpacked(unpacked_bytes: int, packed_bytes: int, file: str) -> None:
    if unpacked_bytes > MAX_UNPACKED_BYTES:
        cause = f"unpacks to more than {MAX_UNPACKED_BYTES // 10**9} GB"
    elif unpacked_bytes > max(FREE_UNPACKED_BYTES, MAX_PACKING_RATIO * packed_bytes):
        cause = f"unpacks to more than {MAX_PACKING_RATIO} times its size"
    else:
        return
    raise InputError(cause, "If it is a log, unpack it first.", file=file)


def line_too_long(file: str) -> InputError:
    cause = f"has a line longer than {MAX_LINE_BYTES // 10**6} MB"
    return InputError(cause, "Check that it is a log.", file=file)


def nested_too_deep(file: str) -> InputError:
    cause = f"has JSON nested more than {MAX_JSON_DEPTH} deep"
    return InputError(cause, "Check that it is a log.", file=file)
