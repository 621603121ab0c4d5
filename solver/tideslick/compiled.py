"""The ways in which kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])

# All of fastmath except the promise of no NaN or infinity, which would blind the stability checks.
_ARITHMETIC: dict[str, Any] = {"fastmath": {"contract", "reassoc", "nsz", "arcp", "afn"}, "error_model": "numpy"}
_CACHED: dict[str, Any] = {"cache": True, "nogil": True, "no_cfunc_wrapper": True, **_ARITHMETIC}
_UNCOUNTED: dict[str, Any] = {"_nrt": False, **_CACHED}


def kernel(function: F) -> F:
    """Compile a function and cache it on disk."""
    return cast(F, numba.njit(**_CACHED)(function))


def sweep(function: F) -> F:
    """A kernel that makes and returns no array. Not counting references to arrays can halve its time."""
    return cast(F, numba.njit(**_UNCOUNTED)(function))


def lean_kernel(function: F) -> F:
    """As `sweep`, for a function so short that it is best merged into its callers."""
    return cast(F, numba.njit(forceinline=True, **_UNCOUNTED)(function))


def inline(function: F) -> F:
    """Compile a small function into the body of each kernel that calls it."""
    return cast(F, numba.njit(inline="always", **_ARITHMETIC)(function))
