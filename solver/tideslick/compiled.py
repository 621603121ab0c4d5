"""The two ways in which kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba

F = TypeVar("F", bound=Callable[..., Any])

# Everything in fastmath except the promise of no NaN or infinity, which would blind the stability checks.
_FAST = {"contract", "reassoc", "nsz", "arcp", "afn"}


def kernel(function: F) -> F:
    """Compile a function and cache it on disk."""
    return numba.njit(cache=True, nogil=True, fastmath=_FAST, error_model="numpy")(function)


def inline(function: F) -> F:
    """Compile a small function into the body of each kernel that calls it."""
    return numba.njit(inline="always", fastmath=_FAST, error_model="numpy")(function)
