"""A second proof of catalogue entries, all in ball arithmetic. It shares no code with the first.

usage: second_checker.py designs/catalogue/data/t020.txt ...

The theorem is that of docs/proofs.md at z = 0. The route differs: the groups come from generators,
|f| from a sum over pairs, and sigma from eigenvectors instead of chosen columns.
"""

import itertools
import sys
from collections import namedtuple
from pathlib import Path

import numpy as np
from flint import arb, arb_mat, arb_poly, ctx, fmpq, fmpq_poly

ctx.prec = 192
Member = namedtuple("Member", "frame weight size freedom")
PHI = (1 + arb(5).sqrt()) / 2


def turn(fold):
    s, c = arb.sin_cos_pi_fmpq(fmpq(2, fold))
    return arb_mat([[c, -s, 0], [s, c, 0], [0, 0, 1]])


ONE, CYCLE = turn(1), arb_mat([[0, 1, 0], [0, 0, 1], [1, 0, 0]])
FIVE = arb_mat([[1, -PHI, 1 / PHI], [PHI, 1 / PHI, -1], [1 / PHI, 1, PHI]]) / 2
GROUPS = {  # By their generators.
    "none": [],
    "antipodal": [-ONE],
    "s6": [-ONE, turn(3)],
    "s10": [-ONE, turn(5)],
    "tetrahedral": [turn(2), CYCLE],
    "octahedral": [turn(4), CYCLE],
    "icosahedral": [turn(2), CYCLE, FIVE],
    "d5": [turn(5), arb_mat([[1, 0, 0], [0, -1, 0], [0, 0, -1]])],
    "th": [turn(2), CYCLE, -ONE],
    "oh": [turn(4), CYCLE, -ONE],
}


def closure(generators, start):
    found = [start]
    for known in found:
        for image in (g * known for g in generators):
            if not any(image.overlaps(other) for other in found):
                found.append(image)
    return found


def unit(entries):
    column = arb_mat(3, 1, list(entries))
    return column / sum(c * c for c in column.entries()).sqrt()


def settled(row, group):
    """The point, exactly on its mirror or axis, and the elements that fix it."""
    x = unit(row)
    fixing = [g for g in group if all(abs(c) < 1e-9 for c in (g * x - x).entries())]
    return unit(sum((g * x for g in fixing[1:]), x).entries()), fixing


def frame(x, fixing):
    """The rows x, u and v, and how many of the tangents the point can follow."""
    a, b, c = x.entries()
    u, mirror = unit((0, -c, b) if abs(a) < 0.6 else (-c, 0, a)), fixing[-1]
    freedom = 2 if len(fixing) == 1 else int(len(fixing) == 2 and mirror.det() < 0)
    if freedom == 1:
        p, q, r = u.entries()
        w = u + arb_mat(3, 1, [b * r - c * q, c * p - a * r, a * q - b * p]) / arb.pi()
        u = unit((w + mirror * w).entries())
    p, q, r = u.entries()
    return arb_mat([[a, b, c], [p, q, r], [b * r - c * q, c * p - a * r, a * q - b * p]]), freedom


def invariants(group, t):
    total = arb(0)
    for g in group:
        sign = 1 if g.det() > 0 else -1
        cosine = (sign * g.trace() - 1) / 2
        for n in range(1, t + 1):
            total += sign**n * (1 + 2 * sum(cosine.chebyshev_t(m) for m in range(1, n + 1)))
    return int((total / len(group)).unique_fmpz())


def read(text):
    """The degree, the group, and each orbit's frame, weight, size and freedom."""
    keys = dict(line[2:].split(": ", 1) for line in text.splitlines() if line.startswith("#"))
    rows = [list(map(float, line.split())) for line in text.splitlines() if line[0] != "#"]
    group = closure(GROUPS[keys["symmetry"]], ONE)
    orbits = [settled(row[:3], group) for row in rows]
    weighted = any(len(row) == 4 for row in rows)
    weights = [row[3] * int(keys["points"]) / (4 * np.pi) for row in rows] if weighted else None
    members = []
    for (x, fixing), w in zip(orbits, weights or [1] * len(orbits), strict=True):
        rows, freedom = frame(x, fixing)
        members.append(Member(rows, arb(w), len(group) // len(fixing), freedom))
    return int(keys["degree"]), group, members, weighted


def check(text):
    """The radius within which an exact design of distinct points lies, or None."""
    t, group, members, weighted = read(text)
    count, s = sum(m.size for m in members), t if weighted else 0
    a = [fmpq(2 * n + 1, n * (n + 1) + s * s) if n or s else fmpq(0) for n in range(t + 1)]
    k = sum((a[n] * fmpq_poly.legendre_p(n) for n in range(1, t + 1)), fmpq_poly([0]))
    k0, k1, k2 = (arb_poly(p) for p in (k, k.derivative(), k.derivative().derivative()))
    # An unknown is an orbit and a row of its frame, where row 0 stands for its weight.
    unknowns = [
        (i, row)
        for i, member in enumerate(members)
        for row in range(0 if weighted else 1, 1 + member.freedom)
    ]
    share = [arb(m.size) / len(group) for m in members]
    excess = sum(m.weight * m.size for m in members) - count
    square, closest, blocks = a[0] * excess * excess / len(group), arb(-1), {}
    images = [[g * f.transpose() for g in group] for f, *_ in members]
    for i, j in itertools.combinations_with_replacement(range(len(members)), 2):
        block, value = [[arb(0)] * 3 for _ in range(3)], arb(0)
        products = [members[i][0] * image for image in images[j]]
        for d in products:
            z = d[0, 0]
            value, slope, curvature = value + k0(z), k1(z), k2(z)
            for p in (1, 2):
                block[p][0] += slope * d[p, 0]
                block[0][p] += slope * d[0, p]
                for q in (1, 2):
                    block[p][q] += curvature * d[p, 0] * d[0, q] + slope * d[p, q]
        block[0][0] = value + a[0] * len(group)
        blocks[i, j], blocks[j, i] = block, list(zip(*block, strict=True))
        square += (2 - (i == j)) * value * share[i] * share[j] * members[i][1] * members[j][1]
        cosines = sorted((d[0, 0] for d in products), key=float)
        itself = len(group) // members[i][2] if i == j else 0
        for z in cosines[: len(group) - itself]:
            closest = closest.max(z)
    eta = (abs(square) / count).upper().sqrt()

    equations, radius = invariants(group, t) + weighted, arb(0)
    if equations > len(unknowns):
        return None
    if equations:
        scale = [(members[i].weight if row else s) * share[i] for i, row in unknowns]
        scaled = list(zip(unknowns, scale, strict=True))
        normal = arb_mat(
            [[blocks[i, j][p][q] * c * e / count for (j, q), e in scaled] for (i, p), c in scaled]
        )
        values, vectors = np.linalg.eigh(np.array(normal.tolist(), dtype=float))
        w = arb_mat((vectors / np.sqrt(np.abs(values) + 1e-99))[:, -equations:].tolist())
        # If W'J'JW is near I, then J is onto, and W gives it a right inverse of at most this norm.
        with ctx.workprec(50):
            near = (w.transpose() * ((1 * normal) * w)).tolist()
        if not all(
            sum(abs(c - (p == q)) for q, c in enumerate(r)) < 0.5 for p, r in enumerate(near)
        ):
            return None
        sigma = 1 / (2 * sum(c * c for c in w.entries())).sqrt()
        m1, m2 = (arb(sum(a[n] * n**power for n in range(t + 1))).sqrt() for power in (2, 4))
        heaviest = max(m.weight for m in members) + 1
        lipschitz = (arb(len(group)) / count).sqrt() * (heaviest * m2 + s * m1)
        radius = 2 * eta / sigma
        if not (lipschitz * radius < sigma and s * radius < 1):
            return None
    distinct = closest < (2 * radius).cos() and radius < 1
    positive = all(m.weight > s * radius for m in members)
    return float(radius.upper()) if distinct and positive else None


if __name__ == "__main__":
    radii = {name: check(Path(name).read_text()) for name in sys.argv[1:]}
    for name, radius in radii.items():
        print(f"{name}: " + ("not proved" if radius is None else f"proved, radius {radius:.0e}"))
    sys.exit(None in radii.values())
