import warnings

import pytest


@pytest.fixture(scope="session")
def netcdf4():
    with warnings.catch_warnings(action="ignore"):
        return pytest.importorskip("netCDF4")
