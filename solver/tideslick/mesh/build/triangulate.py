"""Fill an outline with triangles. This is the only module that needs Gmsh."""

from typing import Any

import numpy as np

from tideslick.arrays import Floats, Ints
from tideslick.errors import InputError, RunError
from tideslick.mesh.build.domain import Ring

OPTIONS = {
    "General.Terminal": 0,
    "General.NumThreads": 1,  # so that a recipe gives the same mesh every time
    "Mesh.Algorithm": 6,  # frontal-Delaunay
    "Mesh.MeshSizeExtendFromBoundary": 0,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.Smoothing": 3,
}
TRIANGLE = 2


def load_gmsh() -> Any:
    """The Gmsh module, or a message on how to get it."""
    try:
        import gmsh
    except ImportError as error:
        raise InputError(
            'building a mesh needs Gmsh; install it with: pip install "tideslick[mesh]"'
        ) from error
    except OSError as error:
        raise InputError(
            f"Gmsh is installed but cannot load a system library ({error}); on Debian or Ubuntu run: "
            "apt install libglu1-mesa libxcursor1 libxft2 libxinerama1 libgomp1"
        ) from error
    return gmsh


def triangulate(rings: list[Ring], cells: Floats, sizes: Floats) -> tuple[Floats, Ints]:
    """Nodes and triangles. The rings' points come first, in order, and no node is added between them."""
    gmsh = load_gmsh()
    origin = rings[0].points.mean(axis=0)  # Gmsh's tolerances suffer far from the origin
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        for option, value in OPTIONS.items():
            gmsh.option.setNumber(option, value)
        _add_outline(gmsh.model.geo, [ring.points - origin for ring in rings])
        _add_sizes(gmsh, cells - origin, sizes)
        gmsh.model.mesh.generate(2)
        tags, coordinates, _ = gmsh.model.mesh.getNodes()
        corners = gmsh.model.mesh.getElementsByType(TRIANGLE)[1]
    except Exception as error:  # Gmsh raises nothing more exact
        raise RunError(f"Gmsh could not fill the outline ({error}); try another size.smallest") from error
    finally:
        gmsh.finalize()
    if not len(corners):
        raise RunError("Gmsh could not fill the outline; try another size.smallest")
    order = np.argsort(tags)
    return coordinates.reshape(-1, 3)[order, :2] + origin, np.searchsorted(tags[order], corners).reshape(
        -1, 3
    )


def _add_outline(geo: Any, rings: list[Floats]) -> None:
    loops = []
    for ring in rings:
        points = [geo.addPoint(x, y, 0) for x, y in ring.tolist()]
        lines = [geo.addLine(a, b) for a, b in zip(points, points[1:] + points[:1], strict=True)]
        for line in lines:
            geo.mesh.setTransfiniteCurve(line, 2)
        loops.append(geo.addCurveLoop(lines))
    geo.addPlaneSurface(loops)
    geo.synchronize()


def _add_sizes(gmsh: Any, cells: Floats, sizes: Floats) -> None:
    view = gmsh.view.add("size")
    rows = np.hstack([cells[..., 0], cells[..., 1], np.zeros_like(sizes), sizes])
    gmsh.view.addListData(view, "ST", len(rows), rows.ravel())
    field = gmsh.model.mesh.field.add("PostView")
    gmsh.model.mesh.field.setNumber(field, "ViewTag", view)
    gmsh.model.mesh.field.setAsBackgroundMesh(field)
