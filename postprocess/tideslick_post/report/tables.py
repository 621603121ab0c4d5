"""Nested JSON as HTML lists and tables."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

from tideslick_post.report import quantities

MOST_OPEN_ROWS = 16  # a longer table starts folded
MOST_ROWS = 500
MOST_COLUMNS = 4  # more records than this run down the page, unless they have still more keys
LONGEST_UNBROKEN = 24  # characters in a cell
MOST_ITEMS = 40  # of a list of plain values
NAMED_BY_USERS = ("spills", "stations", "scenarios", "sites", "boundaries")  # their keys are shown as typed


@dataclass(frozen=True)
class Voice:
    """How keys and values are worded."""

    label: Callable[[str], str]
    value: Callable[[str, Any], str]


RESULTS = Voice(quantities.label, quantities.reading)
INPUTS = Voice(str, quantities.as_given)


def is_plain(value: Any) -> bool:
    """Whether it fits in one cell."""
    return all(map(is_plain, value)) if isinstance(value, list) else not isinstance(value, dict)


def depth(value: Any) -> int:
    """How many records lie one inside another."""
    if isinstance(value, dict):
        return 1 + max(map(depth, value.values()), default=0)
    return max(map(depth, value), default=0) if isinstance(value, list) else 0


def render(data: Mapping[str, Any], voice: Voice = RESULTS, parent: str = "", level: int = 3) -> str:
    """Plain values as a list, then the nested parts: side by side where they are alike."""
    name = str if parent in NAMED_BY_USERS else voice.label
    facts = "".join(
        f"<div><dt>{escape(name(key))}</dt><dd>{_cell(voice, _with_unit(key, parent), value)}</dd></div>"
        for key, value in data.items()
        if is_plain(value)
    )
    parts = [f'<dl class="facts">{facts}</dl>'] if facts else []
    for group in _alike({key: value for key, value in data.items() if value and not is_plain(value)}, parent):
        if len(group) > 1:
            parts.append(_compare(group, voice, name, parent, level))
        else:
            ((key, value),) = group.items()
            parts.append(_heading(name(key), level) + nested(key, value, voice, level + 1))
    return "".join(parts)


def nested(key: str, value: Any, voice: Voice = RESULTS, level: int = 3) -> str:
    """A record, or a list of rows."""
    if isinstance(value, dict):
        return render(value, voice, key, level)
    rows = [row if isinstance(row, dict) else {"value": row} for row in value]
    if len(rows) == 1:
        return render(rows[0], voice, "", level)
    flat = [_flatten(row) for row in rows]
    if not all(is_plain(cell) for row in flat for cell in row.values()):
        titled = ((f"{voice.label(key)} {k + 1}", row) for k, row in enumerate(rows))
        return "".join(_heading(title, level) + render(row, voice, "", level + 1) for title, row in titled)
    keys = list(dict.fromkeys(name for row in flat for name, cell in row.items() if cell is not None))
    heads = [escape(": ".join(voice.label(part) for part in name.split("\0"))) for name in keys]
    return _table(heads, [[_cell(voice, _column_key(name), row.get(name)) for name in keys] for row in flat])


def _alike(parts: Mapping[str, Any], parent: str) -> list[dict[str, Any]]:
    """Records with the same keys go together, as do all that users name; anything else stands alone."""
    groups: dict[Any, dict[str, Any]] = {}
    for key, value in parts.items():
        kind = key if isinstance(value, list) else None if parent in NAMED_BY_USERS else frozenset(value)
        groups.setdefault(kind, {})[key] = value
    return list(groups.values())


def _compare(
    records: Mapping[str, Mapping[str, Any]],
    voice: Voice,
    name: Callable[[str], str],
    parent: str,
    level: int,
) -> str:
    """Records side by side: their plain values in one table, then one for each part that they nest."""
    keys = list(dict.fromkeys(key for record in records.values() for key in record))
    plain = [key for key in keys if all(is_plain(record.get(key)) for record in records.values())]
    cells = [
        [
            _cell(voice, _with_unit(key, _with_unit(title, parent)), record[key]) if key in record else ""
            for key in plain
        ]
        for title, record in records.items()
    ]
    names, labels = [escape(name(title)) for title in records], [escape(voice.label(key)) for key in plain]
    if len(records) <= MOST_COLUMNS or len(plain) > len(records):
        names, labels, cells = labels, names, [list(column) for column in zip(*cells, strict=True)]
    rows = [[first, *rest] for first, rest in zip(names, cells, strict=True)]
    parts = [_table(["", *labels], rows, fold=len(records) > MOST_OPEN_ROWS)] if plain else []
    for key in (key for key in keys if key not in plain):
        inner = {name(title): record[key] for title, record in records.items() if key in record}
        if all(isinstance(part, dict) for part in inner.values()):
            body = _compare(inner, voice, str, key, level + 1)
        else:
            body = nested(key, [row for pair in inner.items() for row in _rows_of(*pair)], voice, level + 1)
        parts.append(_heading(voice.label(key), level) + body)
    return "".join(parts)


def _rows_of(title: str, part: Any) -> list[dict[str, Any]]:
    """The rows of one record's part, each with the record's title in a first column."""
    rows = part if isinstance(part, list) else [part]
    return [{" ": title} | (row if isinstance(row, dict) else {"value": row}) for row in rows]


def _heading(text: str, level: int) -> str:
    return f"<h{min(level, 6)}>{escape(text)}</h{min(level, 6)}>"


def _flatten(row: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in row.items():
        flat |= _flatten(value, f"{prefix}{key}\0") if isinstance(value, dict) else {prefix + key: value}
    return flat


def _column_key(name: str) -> str:
    *parents, key = name.split("\0")
    return _with_unit(key, parents[-1] if parents else "")


def _with_unit(key: str, parent: str) -> str:
    """A key with no unit of its own takes its parent's, as in `budget_kg: {afloat: …}`."""
    return parent if quantities.unit_of(parent) and not quantities.unit_of(key) else key


def _cell(voice: Voice, key: str, value: Any) -> str:
    if isinstance(value, list) and len(value) > MOST_ITEMS:
        return escape(f"{voice.value(key, value[:MOST_ITEMS])} … ({len(value):,} in all)")
    return escape(voice.value(key, value))


def _table(heads: Sequence[str], rows: Sequence[Sequence[str]], *, fold: bool = True) -> str:
    head = "".join(f'<th scope="col">{text}</th>' for text in heads)
    body = "".join(f"<tr>{''.join(map(_table_cell, row))}</tr>" for row in rows[:MOST_ROWS])
    table = f'<div class="scroll"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>'
    if len(rows) <= (MOST_OPEN_ROWS if fold else MOST_ROWS):
        return table
    rest = f"; the first {MOST_ROWS} are here, and all are in summary.json" if len(rows) > MOST_ROWS else ""
    return f"<details><summary>{len(rows):,} rows{rest}</summary>{table}</details>"


def _table_cell(html: str) -> str:
    return f'<td class="long">{html}</td>' if len(html) > LONGEST_UNBROKEN else f"<td>{html}</td>"
