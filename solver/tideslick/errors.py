"""The three ways in which tideslick complains."""

import warnings


class InputError(ValueError):
    """Bad input. The message is one line: file, key or line, cause, remedy. Exit status 2."""


class RunError(RuntimeError):
    """Valid input whose run failed. Exit status 1."""


class TideslickWarning(UserWarning):
    """A result stands, but the reader must know something about it. Goes into the report."""


def caution(message: str) -> None:
    """Warn the reader of the results, in one line."""
    warnings.warn(message, TideslickWarning, stacklevel=3)
