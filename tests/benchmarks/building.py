"""The benchmark building: bays of 6 m by 5 m, storeys of 3.5 m, fixed feet, and a load on every floor node."""

from itertools import product

from eigenframe import (
    Buckling,
    Linear,
    LoadCase,
    Material,
    Member,
    Modal,
    Model,
    Node,
    NodeLoad,
    SecondOrder,
    Section,
    Support,
)

name = "{}.{}.{}".format


def tower(bays_x, bays_y, storeys):
    grid = list(product(range(storeys + 1), range(bays_y + 1), range(bays_x + 1)))
    pairs = [((k - 1, j, i), (k, j, i)) for k, j, i in grid if k]
    pairs += [((k, j, i - 1), (k, j, i)) for k, j, i in grid if k and i]
    pairs += [((k, j - 1, i), (k, j, i)) for k, j, i in grid if k and j]
    return Model(
        title=f"Tower {bays_x} × {bays_y} × {storeys}",
        dimension=3,
        materials=[Material("steel", 2.1e11, 8e10, 7850.0)],
        sections=[Section("box", A=0.01, Iy=2e-4, Iz=1e-4, J=1e-4)],
        nodes=[Node(name(k, j, i), (6 * i, 5 * j, 3.5 * k)) for k, j, i in grid],
        members=[Member(f"m{n}", (name(*a), name(*b)), "box", "steel") for n, (a, b) in enumerate(pairs)],
        supports=[Support(name(*point), *["fixed"] * 6) for point in grid if not point[0]],
        load_cases=[LoadCase("P", [NodeLoad(name(*point), fx=1e3, fz=-1e5) for point in grid if point[0]])],
        analyses=[
            Linear("linear", ["P"]),
            SecondOrder("second_order", ["P"]),
            Buckling("buckling", ["P"], 10, "flexural"),
            Modal("modal", modes=10),
        ],
    )
