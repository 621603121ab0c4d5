"""Numbers as spreadsheets write them, with decimal commas and grouped thousands."""

import math
import re
import unicodedata
from collections.abc import Iterable

_SIGNS = str.maketrans({"−": "-", "–": "-", "’": "'", "٫": "."})
_SPACED = re.compile(r"[+-]?\d{1,3}([ ']\d{3})+([.,]\d*)?")
_PLAIN = {mark: re.compile(rf"[+-]?(\d+[{mark}]?\d*|[{mark}]\d+)([eEdD][+-]?\d+)?") for mark in ".,"}
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}([{group}]\d{{2,3}})*[{group}]\d{{3}}([{mark}]\d*)?")
    for mark, group in (".,", ",.")
}


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The marks that some cell proves to be decimal: 1,5 proves the comma, and 1,500 proves nothing."""
    marks: set[str] = set()
    for cell in cells:
        if "," in cell or ("." in cell and "." not in marks):
            readable = [mark for mark in ".," if _read(_tidy(cell), mark) is not None]
            if len(readable) == 1:
                marks.add(readable[0])
    return marks


def parse_number(cell: str, mark: str | None) -> float:
    """Read one cell. `mark` is the table's decimal mark, or None if that is unsettled."""
    text = _tidy(cell)
    readings = {m: value for m in ".," if (value := _read(text, m)) is not None}
    if not readings:
        raise ValueError(f"{cell[:40]!r} is not a number; correct it")
    if len(set(readings.values())) > 1:
        if mark is None:
            raise ValueError(
                f"{cell!r} may mean {readings['.']:g} or {readings[',']:g}; "
                "use one decimal mark throughout, and no thousands separator"
            )
        return readings[mark]
    value = readings.popitem()[1]
    if not math.isfinite(value):
        raise ValueError(f"{cell[:40]!r} is too large; correct it")
    return value


def _tidy(cell: str) -> str:
    if cell.isascii() and " " not in cell and "'" not in cell:
        return cell
    text = unicodedata.normalize("NFKC", cell).translate(_SIGNS).strip().removeprefix("'")
    return re.sub("[ ']", "", text) if _SPACED.fullmatch(text) else text


def _read(text: str, mark: str) -> float | None:
    if len(text) > 60 or not (_PLAIN[mark].fullmatch(text) or _GROUPED[mark].fullmatch(text)):
        return None
    return float(text.replace("," if mark == "." else ".", "").replace(",", ".").lower().replace("d", "e"))
