"""Small forcing files in the layouts that other programs write."""

from datetime import UTC, datetime

import netCDF4
import numpy as np

from tideslick.mesh.core import Mesh
from tideslick.mesh.shapes import rectangle

START = datetime(2026, 3, 1, tzinfo=UTC)
HOURS = {"units": "hours since 2026-03-01 00:00:00"}
SPEED = {"units": "m s-1"}


def write_netcdf(path, variables, file_format="NETCDF4"):
    """Each variable is (dimensions, values, attributes), and is stored exactly as given."""
    with netCDF4.Dataset(path, "w", format=file_format) as file:
        for name, (dimensions, values, attributes) in variables.items():
            values, attributes = np.asarray(values), dict(attributes)
            if file_format != "NETCDF4" and values.dtype == np.int64:
                values = values.astype(np.int32)
            for dimension, size in zip(dimensions, values.shape, strict=True):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, size)
            fill = attributes.pop("_FillValue", None)
            variable = file.createVariable(name, values.dtype, dimensions, fill_value=fill)
            variable.set_auto_maskandscale(False)
            variable.setncatts(attributes)
            variable[...] = values
    return path


def patch_at(lon, lat, size=0.5):
    """A square mesh in degrees, with its south-west corner at the given place."""
    square = rectangle(size, size, 4, 4, 10.0)
    return Mesh(
        square.x + lon, square.y + lat, square.triangles, square.depth, square.boundaries, "EPSG:4326"
    )


def weather_grid(lons, lats, east, north, hours=(0, 1, 2, 3)):
    """ERA5's variables, from functions of (hour, lat, lon)."""
    places = np.meshgrid(hours, lats, lons, indexing="ij")
    dimensions = ("time", "latitude", "longitude")
    return {
        "time": (("time",), np.array(hours, dtype=float), HOURS),
        "latitude": (("latitude",), np.array(lats, dtype=float), {}),
        "longitude": (("longitude",), np.array(lons, dtype=float), {}),
        "u10": (dimensions, east(*places) * 1.0, {"units": "m s**-1"}),
        "v10": (dimensions, north(*places) * 1.0, {"units": "m s**-1"}),
    }


def current_grid(hours=(0, 1, 2)):
    """A Copernicus-style grid, latitude descending, with u = lon − 10 + hour / 10 and v = 55 − lat."""
    lons, lats = np.linspace(10, 10.6, 7), np.linspace(55.5, 55, 6)
    hour, lat, lon = np.meshgrid(hours, lats, lons, indexing="ij")
    dimensions = ("time", "lat", "lon")
    return {
        "time": (("time",), np.array(hours, dtype=float), HOURS),
        "lat": (("lat",), lats, {"units": "degrees_north"}),
        "lon": (("lon",), lons, {"units": "degrees_east"}),
        "a": (dimensions, lon - 10 + hour / 10, SPEED | {"standard_name": "eastward_sea_water_velocity"}),
        "b": (dimensions, 55 - lat, SPEED | {"standard_name": "northward_sea_water_velocity"}),
    }


def quad_channel(u, v, origin=(0.0, 0.0)):
    """D-Flow FM's layout: 12 × 4 squares of 100 m counted from 1, with face values as functions of x."""
    x, y = np.meshgrid(np.arange(13) * 100.0, np.arange(5) * 100.0)
    node = np.arange(x.size).reshape(x.shape)
    corners = np.column_stack(
        [c.ravel() for c in (node[:-1, :-1], node[:-1, 1:], node[1:, 1:], node[1:, :-1])]
    )
    centres = np.tile(x.ravel()[corners].mean(axis=1), (2, 1))
    padded = np.column_stack([corners + 1, np.full(len(corners), -999)])
    topology = {"cf_role": "mesh_topology", "node_coordinates": "nx ny", "face_node_connectivity": "cells"}
    return {
        "net": ((), np.int32(0), topology),
        "nx": (("n",), x.ravel() + origin[0], {"units": "m"}),
        "ny": (("n",), y.ravel() + origin[1], {"units": "m"}),
        "cells": (("f", "corner"), padded, {"start_index": 1, "_FillValue": -999}),
        "t": (("t",), np.array([0.0, 1.0]), HOURS),
        "ucx": (
            ("t", "f"),
            u(centres),
            SPEED | {"standard_name": "sea_water_x_velocity", "_FillValue": -999.0},
        ),
        "ucy": (
            ("t", "f"),
            v(centres),
            SPEED | {"standard_name": "sea_water_y_velocity", "_FillValue": -999.0},
        ),
    }
