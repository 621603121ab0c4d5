import pytest


@pytest.fixture
def no_pictures(monkeypatch):
    """Drawing takes longer than these small ensembles do."""
    for name in ("draw_ensemble", "draw_chain"):
        monkeypatch.setattr(f"tideslick.runner.ensemble.{name}", lambda *_: {})
