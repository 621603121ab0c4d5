"""How large a mesh, and the numbers in it, may be."""

from tideslick.errors import InputError

MOST_TRIANGLES = 10_000_000
GREATEST_DEPTH = 11_500.0  # m; no sea is deeper and no land higher, so more is a no-data mark or wrong units
GREATEST_COORDINATE = 1e9


def refuse_huge(source: object, count: float, what: str = "triangles") -> None:
    """Stop before anything is allocated for a mesh past the limit."""
    if count > MOST_TRIANGLES:
        raise InputError(
            f"{source}: the mesh would have {count:,.0f} {what}, and the limit is {MOST_TRIANGLES:,}; "
            "make it coarser or smaller"
        )
