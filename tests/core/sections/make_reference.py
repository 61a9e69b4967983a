"""Write reference.json, the figures of sectionproperties that the shapes are tested against.

Run it in an environment with the `reference` extra. Every geometry is built by that program's own library.
"""

import json
from importlib.metadata import version
from pathlib import Path

import numpy as np
from sectionproperties.analysis import Section
from sectionproperties.pre import library

# Millimetres. Rolled, welded, slender and stocky proportions of each shape.
SHAPES = {
    "rectangle": ["h=200 b=100", "h=50 b=50", "h=10 b=120"],
    "circle": ["d=80"],
    "tube": ["d=168.3 t=5", "d=60 t=20"],
    "box": [
        "h=200 b=100 tw=5 tf=5 r=10",
        "h=100 b=100 tw=12.5 tf=12.5 r=37.5",
        "h=400 b=200 tw=4 tf=4 r=60",
        "h=600 b=300 tw=8 tf=25",
        "h=60 b=120 tw=20 tf=10",
    ],
    "i": [
        "h=300 b=150 tw=7.1 tf=10.7 r=15",
        "h=120 b=106 tw=12 tf=20 r=12",
        "h=96 b=100 tw=5 tf=8 r=12",
        "h=1500 b=400 tw=8 tf=30",
        "h=570 b=455 tw=78 tf=125 r=15",
        "h=200 b=200 tw=30 tf=6",
        "h=600 b=300 tw=10 tf=20 b_bottom=150 tf_bottom=12",
        "h=400 b=100 tw=8 tf=10 r=14 b_bottom=250 tf_bottom=30",
    ],
    "tee": ["h=150 b=150 tw=7.1 tf=10.7 r=15", "h=80 b=300 tw=12 tf=20", "h=600 b=1000 tw=300 tf=150"],
    "channel": ["h=200 b=80 tw=6 tf=11 r=13", "h=200 b=70 tw=1.5 tf=1.5", "h=80 b=120 tw=20 tf=15 r=5"],
    "angle": ["h=100 b=100 t=10 r=12", "h=150 b=75 t=8 r=10", "h=40 b=90 t=15", "h=200 b=100 t=2"],
}
ARC = 48


def geometry(kind, h=0, b=0, d=0, t=0, tw=0, tf=0, r=0, b_bottom=0, tf_bottom=0):
    points = ARC if r else 1
    match kind:
        case "rectangle":
            return library.rectangular_section(h, b)
        case "circle":
            return library.circular_section(d, 8 * ARC)
        case "tube":
            return library.circular_hollow_section(d, t, 8 * ARC)
        case "box" if tw == tf:
            return library.rectangular_hollow_section(h, b, tw, r, points)
        case "box":
            hole = library.rectangular_section(h - 2 * tf, b - 2 * tw).shift_section(tw, tf)
            return library.rectangular_section(h, b) - hole
        case "i":
            return library.mono_i_section(h, b, b_bottom or b, tf, tf_bottom or tf, tw, r, points)
        case "tee":
            return library.tee_section(h, b, tf, tw, r, points)
        case "channel":
            return library.channel_section(h, b, tf, tw, r, points)
        case "angle":
            leaning = library.angle_section(h, b, t, r, 0, points)
            section = Section(leaning.create_mesh(0))
            section.calculate_geometric_properties()
            return leaning.rotate_section(-(section.get_phi() % 180))


def figures(kind, dimensions):
    shape = geometry(kind, **dimensions).align_center()
    section = Section(shape.create_mesh(shape.calculate_area() / 1200))
    section.calculate_geometric_properties()
    section.calculate_warping_properties()
    values = [section.get_area(), *section.get_ic()[:2], section.get_j(), *section.get_as(), section.get_gamma()]
    # Its β is positive for compression on the + side, which is the opposite of ours.
    values += [*section.get_sc_t(), -section.get_beta()[0], -section.get_beta()[2]]
    names = ["A", "Iy", "Iz", "J", "Avy", "Avz", "Iw", "ys", "zs", "beta_y", "beta_z"]
    return dict(zip(names, values, strict=True)) | stresses(section)


def stresses(section):
    """The extremes under My = Mz = 1, which compress the + sides, and of the warping function."""
    bending = section.calculate_stress(mxx=-1, myy=1).get_stress()[0]["sig_zz"]
    (y, z), (ys, zs) = section.mesh["vertices"].T, section.get_sc_t()
    omega = zs * y - ys * z - section.section_props.omega
    corners = section.mesh["triangles"]
    areas = np.abs(np.linalg.det(section.mesh["vertices"][corners[:, 1:3]] - section.mesh["vertices"][corners[:, :1]]))
    omega -= areas @ omega[corners[:, 3:]].mean(axis=1) / areas.sum()
    return {"least": bending.min(), "greatest": bending.max(), "omega_min": omega.min(), "omega_max": omega.max()}


def main():
    rows = []
    for kind, sizes in SHAPES.items():
        for size in sizes:
            dimensions = {name: float(value) for name, value in (pair.split("=") for pair in size.split())}
            rounded = {name: float(f"{value:.6g}") for name, value in figures(kind, dimensions).items()}
            rows.append(json.dumps({"shape": {"type": kind, **dimensions}, **rounded}))
    head = f'{{"source": "sectionproperties {version("sectionproperties")}", "sections": [\n'
    Path(__file__).with_name("reference.json").write_text(head + ",\n".join(rows) + "\n]}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
