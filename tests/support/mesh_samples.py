"""One small mesh, typed out in each format, and ways to read such texts.

6 ---- 5 ---- 4      The quadrilateral is on the left; element 3 is clockwise; node 7 is unused.
|      |    / |      The west side is open. Depths are 1 to 6 m, by node number.
1 ---- 2 ---- 3
"""

import struct

import numpy as np

X, Y = [0, 100, 200, 200, 100, 0], [0, 0, 0, 50, 50, 50]
DEPTH = [1, 2, 3, 4, 5, 6]
_NODES = list(zip(range(1, 8), [*X, 999], [*Y, 999], [*DEPTH, 7], strict=True))


def _rows(pattern):
    return "\n".join(pattern.format(n=n, x=x, y=y, d=d, code=2 if x == 0 else 1) for n, x, y, d in _NODES)


FORT14 = f"""a title
3 7 ! elements, nodes
{_rows("{n} {x}.0D0, {y} {d}")}
1 4 1 2 5 6
2 3 2 3 4
3 3 2 5 4
1 = open boundaries
2
2
6
1
2 = land boundaries
5
2 22 ! a river
3
4
3 0
1
2
3
"""
SMS = f"""MESH2D
E4Q 1 1 2 5 6 1
E3T 2 2 3 4 1
E3T 3 2 5 4 1
{_rows("ND {n} {x} {y} -{d}")}
NS 6
NS -1 1 west
NS 3 -4
"""
MIKE = f"""100079 1000 7 NON-UTM
{_rows("{n} {x} {y} -{d} {code}")}
3 4 25
1 1 2 5 6
2 2 3 4 0
3 2 5 4 0
"""
GMSH22 = f"""$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
1
1 5 "west side"
$EndPhysicalNames
$Nodes
7
{_rows("{n}0 {x} {y} -{d}")}
$EndNodes
$Elements
5
1 3 2 1 1 10 20 50 60
2 2 2 1 1 20 30 40
3 2 2 1 1 20 50 40
4 1 2 5 1 10 60
5 1 2 8 2 30 40
$EndElements
"""
GMSH41 = f"""$MeshFormat
4.1 0 8
$EndMeshFormat
$Entities
0 1 1 0
1 0 0 0 0 50 0 1 5 0
1 0 0 0 200 50 0 0 0
$EndEntities
$Nodes
1 7 1 7
2 1 0 7
{_rows("{n}")}
{_rows("{x} {y} 0")}
$EndNodes
$Elements
3 4 1 4
2 1 3 1
1 1 2 5 6
2 1 2 2
2 2 3 4
3 2 5 4
1 1 1 1
4 6 1
$EndElements
$NodeData
1
"Depth"
1
0.0
3
0
1
7
{_rows("{n} {d}")}
$EndNodeData
"""
# The ring starts in the middle of the open side's two points, so that side runs past the end of the file.
SELAFIN_BOUNDARY = "".join(
    f"{codes} 0 0 0 0 2 0 0 0 {node} {node}\n"
    for node, codes in enumerate(["5 4 4", "2 2 2", "4 5 5", "4 5 5", "2 2 2", "5 4 4"], 1)
)


def selafin(order=">", real="f4", origin=(0, 0)):
    def record(content):
        mark = struct.pack(order + "i", len(content))
        return mark + content + mark

    def array(kind, values):
        return record(np.array(values, order + kind).tobytes())

    return b"".join(
        [
            record(b"a title".ljust(80)),
            array("i4", [2, 0]),
            record(b"BOTTOM FRICTION".ljust(32)),
            record(b"BOTTOM".ljust(16) + b"M".ljust(16)),
            array("i4", [1, 0, *origin, 0, 0, 0, 0, 0, 1]),
            array("i4", [2026, 1, 1, 0, 0, 0]),
            array("i4", [4, 6, 3, 1]),
            array("i4", [1, 2, 5, 1, 5, 6, 2, 3, 4, 2, 5, 4]),
            array("i4", range(1, 7)),
            array(real, np.subtract(X, origin[0])),
            array(real, np.subtract(Y, origin[1])),
            array(real, [0]),
            array(real, [60] * 6),
            array(real, np.negative(DEPTH)),
        ]
    )


def saved(folder, name, content):
    """The path of a new file that holds text or bytes."""
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def fort14_of(points, cells):
    """A fort.14 with no boundaries, 5 m deep. Nodes count from 1."""
    nodes = [f"{n} {x} {y} 5" for n, (x, y) in enumerate(points, 1)]
    elements = [f"{10 * n} {len(cell)} {' '.join(map(str, cell))}" for n, cell in enumerate(cells, 1)]
    return "\n".join(["title", f"{len(cells)} {len(points)}", *nodes, *elements])
