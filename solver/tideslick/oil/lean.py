"""Kernels that allocate nothing, compiled without reference counting.

Counting references to the arrays that pass between the parcel kernels takes half of their time.
"""

from typing import Any, cast

import numba

from tideslick.compiled import F, kernel


def lean_kernel(function: F) -> F:
    """As `kernel`, for a function that makes and returns no array."""
    options = {
        key: value for key, value in cast(Any, kernel(function)).targetoptions.items() if key != "nopython"
    }
    options |= {"_nrt": False, "forceinline": True}
    return cast(F, numba.njit(cache=True, **options)(function))
