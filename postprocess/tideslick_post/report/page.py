"""Puts the report together. Every text from the summary is escaped where it enters the page."""

import base64
import hashlib
import json
from collections.abc import Iterator, Mapping
from html import escape
from importlib.resources import files
from pathlib import Path
from typing import Any

from tideslick_post.report import tables
from tideslick_post.report.headlines import headlines
from tideslick_post.report.quantities import label

FRAME_KEYS = (
    "format",
    "version",
    "command",
    "title",
    "warnings",
    "assumptions",
    "pictures",
    "inputs",
    "spills",
)

SHALLOW = 2  # results nested deeper than this are detail, and come after the pictures

Section = tuple[str, str]


def write_report(summary_json: Path, folder: Path, target: Path) -> None:
    """Write the page to `target`. The summary names its pictures and spills relative to `folder`."""
    summary = json.loads(summary_json.read_text(encoding="utf-8"))
    sections = [(heading, body) for heading, body in _sections(summary, folder) if body]
    links = "".join(f'<a href="#s{k}">{escape(heading)}</a>' for k, (heading, _) in enumerate(sections))
    main = "\n".join(
        f'<section id="s{k}"><h2>{escape(heading)}</h2>\n{body}</section>'
        for k, (heading, body) in enumerate(sections)
    )
    css, script = (
        files("tideslick_post.report").joinpath(name).read_text("utf-8") for name in ("page.css", "page.js")
    )
    # The browser then fetches nothing, and runs no script but ours.
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    title = escape(str(summary["title"]))
    page = f"""<!doctype html>
<html lang="en-GB"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>{title}</title><style>{css}</style></head>
<body><header><p>tideslick {escape(summary["version"])} · {escape(summary["command"])}</p>
<h1>{title}</h1><nav>{links}</nav></header>
<main>{_warnings(summary["warnings"])}
{main}</main>
<footer>Model results, rounded for reading. The full figures are in summary.json.</footer>
<script>{script}</script></body></html>
"""
    target.write_text(page, encoding="utf-8", errors="replace", newline="\n")


def _sections(summary: Mapping[str, Any], folder: Path) -> Iterator[Section]:
    results = {key: value for key, value in summary.items() if key not in FRAME_KEYS}
    pictures = dict(summary["pictures"])
    spills = summary.get("spills") or {}
    if len(spills) > 1:
        yield (
            "Spills compared",
            tables.nested("spills", {name: _numbers(spill) for name, spill in spills.items()}),
        )
    for number, (name, spill) in enumerate(spills.items()):
        home = str(spill.get("folder", name))
        own = {file: pictures.pop(file) for file in list(pictures) if file.startswith(f"{home}/")}
        yield f"Spill: {name}", _spill(spill, folder / home, number) + _figures(own, folder)
    long = {key: results.pop(key) for key in list(results) if tables.depth(results[key]) > SHALLOW}
    yield "Results", headlines(results) + tables.render(results)
    yield "Maps and charts", _figures(pictures, folder)
    for key, value in long.items():
        yield label(key), tables.nested(key, value)
    yield "Assumptions", _items(summary["assumptions"])
    inputs = tables.render(_given(summary["inputs"]), tables.INPUTS)
    note = "The case as it was run, with its defaults filled in"
    yield "Inputs", inputs and f'<details class="inputs"><summary>{note}</summary>{inputs}</details>'


def _spill(spill: Mapping[str, Any], home: Path, number: int) -> str:
    numbers = _numbers(spill)
    time_slider = ""
    if (home / "slick.nc").is_file():
        # Imported here so that a command with no slick does not wait for the map libraries.
        from tideslick_post.report.slider import slider

        time_slider = slider(home / "slick.nc", number)
    return headlines(numbers) + time_slider + tables.render(numbers)


def _numbers(spill: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in spill.items() if key != "folder"}


def _given(value: Any) -> Any:
    """The inputs, less the keys that were left unset."""
    if isinstance(value, dict):
        return {key: _given(item) for key, item in value.items() if item not in (None, [], {})}
    return [_given(item) for item in value] if isinstance(value, list) else value


def _warnings(warnings: list[str]) -> str:
    if not warnings:
        return ""
    count = f"{len(warnings)} warning{'s' * (len(warnings) > 1)}"
    heading = f"<h2>{count}: read before using these results</h2>"
    return f'<aside class="warnings" role="note">{heading}{_items(warnings)}</aside>'


def _items(texts: list[str]) -> str:
    items = "".join(f"<li>{escape(text)}</li>" for text in texts)
    return f'<ul class="prose">{items}</ul>' if items else ""


def _figures(pictures: Mapping[str, str], folder: Path) -> str:
    figures = []
    for name, caption in pictures.items():
        data = base64.b64encode((folder / name).read_bytes()).decode()
        figures.append(
            f'<figure><img src="data:image/png;base64,{data}" alt="{escape(caption)}">'
            f"<figcaption>{escape(caption)} <code>{escape(name)}</code></figcaption></figure>"
        )
    return "\n".join(figures)
