"""One self-contained page from a summary.json and the files beside it."""

from tideslick_post.report.page import write_report

__all__ = ["write_report"]
