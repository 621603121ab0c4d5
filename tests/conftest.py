from pathlib import Path

import pytest

OUTSIDE = Path(__file__).resolve().parents[2] / "shared" / "outside"


@pytest.fixture(scope="session")
def outside():
    """The folder of other people's meshes, model runs and measurements, which the project may not ship."""
    if not OUTSIDE.is_dir():
        pytest.skip("third-party data is not in ../shared/outside")
    return OUTSIDE
