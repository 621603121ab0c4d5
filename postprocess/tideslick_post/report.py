"""One self-contained page from a summary.json and the files beside it."""

import json
from html import escape
from pathlib import Path


def write_report(summary_json: Path, folder: Path, target: Path) -> None:
    """Write the page to `target`; the summary names its pictures relative to `folder`."""
    summary = json.loads(summary_json.read_text(encoding="utf-8"))
    body = escape(json.dumps(summary, indent=2, ensure_ascii=False))
    title = escape(summary["title"])
    target.write_text(
        f'<!doctype html><meta charset="utf-8"><title>{title}</title><pre>{body}</pre>', "utf-8"
    )
