"""A small tidal channel, as files that a user would write."""

from tideslick.mesh.shapes import rectangle

CASE = """
format = 1

[mesh]
file = "channel.14"
crs = "local"

[time]
start = 2026-03-01T00:00:00Z
duration = "12h"
spin_up = "48h"
output_every = "30min"

[physics]
friction = { law = "linear", value = 2e-4 }
viscosity = 0
advection = false

[[boundary]]
name = "open1"
tide = [{ period = "44714.16s", amplitude = 0.02, phase = 30 }]
"""
SPILL = """
[[spill]]
name = "tanker"
substance = "crude"
x = 20000
y = 2000
tonnes = 100
parcels = 300
"""


def write_channel(folder, extra="", cells=(30, 2)):
    """60 km long and 10 m deep, open at x = 0. Returns the case file."""
    mesh = rectangle(60e3, 4e3, *cells, 10.0)
    mouth = mesh.boundaries["west"] + 1
    lines = ["channel", f"{len(mesh.triangles)} {len(mesh.x)}"]
    lines += [f"{i + 1} {x} {y} 10.0" for i, (x, y) in enumerate(zip(mesh.x, mesh.y, strict=True))]
    lines += [f"{i + 1} 3 {a} {b} {c}" for i, (a, b, c) in enumerate(mesh.triangles + 1)]
    lines += ["1", str(len(mouth)), str(len(mouth)), *map(str, mouth), "0", "0"]
    (folder / "channel.14").write_text("\n".join(lines) + "\n")
    (folder / "case.toml").write_text(CASE + extra)
    return folder / "case.toml"
