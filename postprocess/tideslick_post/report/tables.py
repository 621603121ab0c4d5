"""Nested JSON as HTML lists and tables."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

from tideslick_post.report import quantities

MOST_OPEN_ROWS = 16  # a longer table starts folded
MOST_ROWS = 500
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


def render(data: Mapping[str, Any], voice: Voice = RESULTS, parent: str = "", level: int = 3) -> str:
    """Plain values as a list, then each nested part under its own heading."""
    name = str if parent in NAMED_BY_USERS else voice.label
    facts = "".join(
        f"<div><dt>{escape(name(key))}</dt><dd>{_cell(voice, _with_unit(key, parent), value)}</dd></div>"
        for key, value in data.items()
        if is_plain(value)
    )
    parts = [f'<dl class="facts">{facts}</dl>'] if facts else []
    nested = {key: value for key, value in data.items() if value and not is_plain(value)}
    for group in _alike(nested):
        if len(group) > 1:
            parts.append(compare(group, voice, name, parent))
        else:
            ((key, value),) = group.items()
            heading = f"h{min(level, 6)}"
            parts.append(f"<{heading}>{escape(name(key))}</{heading}>{_nested(key, value, voice, level + 1)}")
    return "".join(parts)


def compare(
    records: Mapping[str, Mapping[str, Any]], voice: Voice, name: Callable[[str], str], parent: str = ""
) -> str:
    """Flat records side by side, with the longer of the two lists running down the page."""
    keys = list(dict.fromkeys(key for record in records.values() for key in record))
    cells = [
        [_cell(voice, _with_unit(key, _with_unit(title, parent)), record.get(key)) for key in keys]
        for title, record in records.items()
    ]
    names, labels = [escape(name(title)) for title in records], [escape(voice.label(key)) for key in keys]
    if len(keys) > len(records):
        names, labels, cells = labels, names, [list(column) for column in zip(*cells, strict=True)]
    return _table(["", *labels], [[first, *rest] for first, rest in zip(names, cells, strict=True)])


def _alike(nested: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Flat records with the same keys go together; anything else stands alone."""
    groups: dict[Any, dict[str, Any]] = {}
    for key, value in nested.items():
        flat = isinstance(value, dict) and all(map(is_plain, value.values()))
        groups.setdefault(frozenset(value) if flat else key, {})[key] = value
    return list(groups.values())


def _nested(key: str, value: Any, voice: Voice, level: int) -> str:
    if isinstance(value, dict):
        return render(value, voice, key, level)
    rows = [_flatten(row) if isinstance(row, dict) else {"value": row} for row in value]
    if len(rows) == 1:
        return render(value[0] if isinstance(value[0], dict) else rows[0], voice, "", level)
    if not all(is_plain(cell) for row in rows for cell in row.values()):
        numbered = {f"{voice.label(key)} {k + 1}": row for k, row in enumerate(rows)}
        return render(numbered, voice, "", level)
    keys = list(dict.fromkeys(name for row in rows for name, cell in row.items() if cell is not None))
    heads = [escape(": ".join(voice.label(part) for part in name.split("\0"))) for name in keys]
    return _table(heads, [[_cell(voice, _column_key(name), row.get(name)) for name in keys] for row in rows])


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


def _table(heads: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    head = "".join(f'<th scope="col">{text}</th>' for text in heads)
    body = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in rows[:MOST_ROWS])
    table = f'<div class="scroll"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>'
    if len(rows) <= MOST_OPEN_ROWS:
        return table
    rest = f"; the first {MOST_ROWS} are here, and all are in summary.json" if len(rows) > MOST_ROWS else ""
    return f"<details><summary>{len(rows):,} rows{rest}</summary>{table}</details>"
