"""Text in netCDF files is stored as characters.

netCDF's C library can crash when a file that has string variables is open twice in one process.
"""

import xarray as xr


def with_plain_text(dataset: xr.Dataset) -> xr.Dataset:
    for variable in dataset.variables.values():
        if variable.dtype.kind in "OUT":
            variable.encoding["dtype"] = "S1"
    return dataset
