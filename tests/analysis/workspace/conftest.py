import pytest

from tests.analysis.workspace.made_ships import by_day, three_voyages, write_ship


@pytest.fixture
def ship(tmp_path):
    """Three voyages in daily files."""
    return write_ship(tmp_path / "ship", by_day(three_voyages()))
