"""Which triangles carry water, and how deep it is in them."""

from tideslick.compiled import kernel
from tideslick.hydro.elements import Elements
from tideslick.hydro.state import State, Terms, Work

FLOODED = 1e30
MOST_EXTRAPOLATION = 0.05  # of the depth; more would unsettle thin, fast water


@kernel
def find_depths(elements: Elements, terms: Terms, state: State, work: Work) -> None:
    """Depths for the coming step, and the slope of the surface.

    A triangle carries water only once the level at some corner clears its highest corner, so a
    lake beside dry ground stays at rest and a ridge one node wide holds water back. Where the water
    falls off that corner, or is still climbing to it, only the depth above it flows.
    """
    corners, bed, gradient, level, rise = (
        elements.corners,
        elements.bed,
        elements.gradient,
        state.level,
        state.rise,
    )
    depth, ashore, ceiling, slope = work.node_depth, work.ashore, work.ceiling, work.slope
    for i in range(len(level)):
        ashore[i] = False
        if terms.finite_amplitude:
            now = level[i] - bed[i]
            depth[i] = now + max(-MOST_EXTRAPOLATION * now, min(rise[i], MOST_EXTRAPOLATION * now))
        else:
            depth[i] = -bed[i]
    for t in range(len(corners)):
        a, b, c = corners[t, 0], corners[t, 1], corners[t, 2]
        to_b, to_c = level[b] - level[a], level[c] - level[a]
        slope[t, 0] = gradient[t, 1, 0] * to_b + gradient[t, 2, 0] * to_c
        slope[t, 1] = gradient[t, 1, 1] * to_b + gradient[t, 2, 1] * to_c
        sill, most = max(bed[a], bed[b], bed[c]), FLOODED
        if terms.finite_amplitude and min(level[a], level[b], level[c]) <= sill + terms.dry_depth:
            over = max(level[a], level[b], level[c]) - sill
            most = over if over > terms.dry_depth else 0.0
            ashore[a] = ashore[b] = ashore[c] = True
        ceiling[t] = most
        work.triangle_depth[t] = min((depth[a] + depth[b] + depth[c]) / 3, most)


@kernel
def wet_edges(elements: Elements, terms: Terms, state: State, work: Work) -> None:
    """Edge depths. A newly flooded edge takes its neighbours' velocity, so a front keeps its momentum."""
    ends, flanks, siblings, share = elements.ends, elements.flanks, elements.siblings, elements.left_share
    velocity, wet, depth, ceiling = state.velocity, state.edge_wet, work.node_depth, work.ceiling
    for e in range(len(ends)):
        full = max(0.5 * (depth[ends[e, 0]] + depth[ends[e, 1]]), terms.dry_depth)
        left, right = min(full, ceiling[flanks[e, 0]]), min(full, ceiling[flanks[e, 1]])
        work.edge_depth[e] = max(left, right)
        if left == right:
            work.left_weight[e] = share[e]
        else:
            work.left_weight[e] = share[e] * left / (share[e] * left + (1 - share[e]) * right)
        if not wet[e] and left + right > 0:
            u, v, count = 0.0, 0.0, 1e-300
            for k in range(4):
                other = siblings[e, k]
                if wet[other]:
                    u, v, count = u + velocity[other, 0], v + velocity[other, 1], count + 1
            velocity[e, 0], velocity[e, 1] = u / count, v / count
