"""Sections from their dimensions, in m. Each function raises ValueError for a shape that cannot exist."""

import math
from dataclasses import replace

from pile_models.sections.section import Plates, Section

_STEEL_DENSITY = 7850.0
_CONCRETE_DENSITY = 2400.0
# A section does not know its grade, so thin plates are judged at the strongest usual one.
_PLATE_YIELD_MPA = 355.0
_CLASS_STRESS = 235e3  # kPa: the limits of class 2 in EN 1993-1-1 are given for this yield stress
_CHANNEL_WARPING = 0.7  # of that of an H: about that of a plain channel, which lips raise
_OUTSTAND, _COMPRESSED, _BENT = 0.43, 4.0, 23.9  # plate buckling coefficients


def tube(diameter: float, thickness: float, corrosion: float = 0.0) -> Section:
    """A steel tube, which corrodes on its outer face."""
    _require_positive(diameter=diameter, thickness=thickness)
    if 2 * thickness >= diameter:
        raise ValueError(f"thickness {_mm(thickness)} mm must be less than half the diameter, {_mm(diameter)} mm")
    _require_steel_left(thickness, corrosion, faces=1)
    outer, inner = diameter - 2 * corrosion, diameter - 2 * thickness
    area = math.pi / 4 * (outer**2 - inner**2)
    inertia = math.pi / 64 * (outer**4 - inner**4)
    material = math.pi * thickness * (diameter - thickness)
    return Section(
        shape="tube",
        name=f"{_mm(diameter)}x{_mm(thickness)}",
        diameter=diameter,
        thickness=thickness,
        width=diameter,
        area=area,
        inertia=inertia,
        least_inertia=inertia,
        section_modulus=2 * inertia / outer,
        plastic_modulus=(outer**3 - inner**3) / 6,
        compact_up_to=_CLASS_STRESS * 70 * (thickness - corrosion) / outer,
        torsion_modulus=4 * inertia / outer,
        shear_area=0.5 * area,
        local_buckling=min(1.0, 0.8 + 5 * (thickness - corrosion) / outer),
        shaft_perimeter=math.pi * diameter,
        gross_area=math.pi / 4 * diameter**2,
        material_area=material,
        mass_per_metre=_STEEL_DENSITY * material,
        corrosion=corrosion,
    )


def screw(diameter: float, thickness: float, blade: float, corrosion: float = 0.0) -> Section:
    """A tube with a helical blade of diameter `blade`, which counts for axial resistance only."""
    shaft = tube(diameter, thickness, corrosion)
    _require_positive(blade=blade)
    if blade < diameter:
        raise ValueError(
            f"blade {_mm(blade)} mm is a diameter, so it cannot be less than the shaft's {_mm(diameter)} mm"
        )
    return replace(
        shaft,
        shape="screw",
        name=f"{shaft.name}/{_mm(blade)}",
        shaft_perimeter=math.pi * blade,
        gross_area=math.pi / 4 * blade**2,
    )


def h_section(
    depth: float, flange_width: float, web: float, flange: float, *, weak_axis: bool = False, corrosion: float = 0.0
) -> Section:
    """An H or W section without its fillets. `web` and `flange` are thicknesses; every face corrodes."""
    _require_positive(depth=depth, flange_width=flange_width, web=web, flange=flange)
    if 2 * flange >= depth:
        raise ValueError(f"flange thickness {_mm(flange)} mm must be less than half the depth, {_mm(depth)} mm")
    if web >= flange_width:
        raise ValueError(f"web thickness {_mm(web)} mm must be less than the flange_width, {_mm(flange_width)} mm")
    _require_steel_left(min(web, flange), corrosion, faces=2)
    d, b, tw, tf = (size - 2 * corrosion for size in (depth, flange_width, web, flange))
    clear = d - 2 * tf
    strong = (b * d**3 - (b - tw) * clear**3) / 12
    weak = (2 * tf * b**3 + clear * tw**3) / 12
    material = 2 * flange_width * flange + (depth - 2 * flange) * web
    flange_factor = _effective_share((b - tw) / 2 / tf, _OUTSTAND)
    return Section(
        shape="h",
        name=f"H-{_mm(depth)}x{_mm(flange_width)}x{_mm(web)}x{_mm(flange)}",
        diameter=depth,
        thickness=web,
        width=depth if weak_axis else flange_width,
        area=2 * b * tf + clear * tw,
        inertia=weak if weak_axis else strong,
        least_inertia=min(strong, weak),
        section_modulus=2 * weak / b if weak_axis else 2 * strong / d,
        plastic_modulus=tf * b**2 / 2 + clear * tw**2 / 4 if weak_axis else b * tf * (d - tf) + tw * clear**2 / 4,
        compact_up_to=_CLASS_STRESS * (10 * tf / ((b - tw) / 2)) ** 2 if weak_axis else 0.0,
        torsion_modulus=(2 * b * tf**3 + clear * tw**3) / 3 / max(tw, tf),
        shear_area=5 / 6 * 2 * b * tf if weak_axis else clear * tw,
        local_buckling=min(flange_factor, _effective_share(clear / tw, _BENT)),
        shaft_perimeter=2 * (depth + flange_width),
        gross_area=depth * flange_width,
        material_area=material,
        mass_per_metre=_STEEL_DENSITY * material,
        corrosion=corrosion,
        plates=Plates(d, b, tw, tf),
        weak_axis=weak_axis,
        torsion_constant=(2 * b * tf**3 + (d - tf) * tw**3) / 3,
        warping_constant=weak * (d - tf) ** 2 / 4,
    )


def channel(
    depth: float, flange_width: float, lip: float, thickness: float, *, weak_axis: bool = False, corrosion: float = 0.0
) -> Section:
    """A lipped channel by its outside sizes, with bends of inner radius `thickness`. Every face corrodes."""
    _require_positive(depth=depth, flange_width=flange_width, lip=lip, thickness=thickness)
    if 2 * lip >= depth:
        raise ValueError(f"lip {_mm(lip)} mm must be less than half the depth, {_mm(depth)} mm")
    if 2 * thickness > min(lip, flange_width / 2):
        raise ValueError(f"thickness {_mm(thickness)} mm leaves no room for the bends of the lip and the flange_width")
    _require_steel_left(thickness, corrosion, faces=2)
    d, b, c, t = (size - 2 * corrosion for size in (depth, flange_width, lip, thickness))
    area, strong, weak, far_edge = _slit_box(d, b, c, t, radius=2 * thickness - corrosion)
    material = _slit_box(depth, flange_width, lip, thickness, radius=2 * thickness)[0]
    plates = ((d - 2 * t, _COMPRESSED if weak_axis else _BENT), (b - 2 * t, _COMPRESSED), (c - t, _OUTSTAND))
    return Section(
        shape="channel",
        name=f"C-{_mm(depth)}x{_mm(flange_width)}x{_mm(lip)}x{_mm(thickness)}",
        diameter=depth,
        thickness=thickness,
        width=depth if weak_axis else flange_width,
        area=area,
        inertia=weak if weak_axis else strong,
        least_inertia=min(strong, weak),
        section_modulus=weak / far_edge if weak_axis else 2 * strong / d,
        plastic_modulus=weak / far_edge if weak_axis else 2 * strong / d,  # cold-formed: no reserve is counted
        compact_up_to=0.0,
        torsion_modulus=area * t / 3,
        shear_area=5 / 6 * 2 * b * t if weak_axis else (d - 2 * t) * t,
        local_buckling=min(_effective_share(width / t, support) for width, support in plates),
        shaft_perimeter=depth + 2 * flange_width + 2 * lip,
        gross_area=depth * flange_width,
        material_area=material,
        mass_per_metre=_STEEL_DENSITY * material,
        corrosion=corrosion,
        plates=Plates(d, b, t, t),
        weak_axis=weak_axis,
        torsion_constant=area * t**2 / 3,
        warping_constant=_CHANNEL_WARPING * weak * (d - t) ** 2 / 4,
    )


def solid(diameter: float) -> Section:
    """A round concrete pile, uncracked and without its reinforcement."""
    _require_positive(diameter=diameter)
    area, inertia = math.pi / 4 * diameter**2, math.pi / 64 * diameter**4
    return Section(
        shape="solid",
        name=f"D{_mm(diameter)}",
        diameter=diameter,
        thickness=None,
        width=diameter,
        area=area,
        inertia=inertia,
        least_inertia=inertia,
        section_modulus=2 * inertia / diameter,
        plastic_modulus=diameter**3 / 6,
        compact_up_to=math.inf,
        torsion_modulus=4 * inertia / diameter,
        shear_area=0.9 * area,
        local_buckling=1.0,
        shaft_perimeter=math.pi * diameter,
        gross_area=area,
        material_area=area,
        mass_per_metre=_CONCRETE_DENSITY * area,
    )


def square(width: float) -> Section:
    """A square concrete footing, loaded on a face; uncracked and without its reinforcement."""
    _require_positive(width=width)
    area = width**2
    return replace(
        solid(width),
        shape="square",
        name=f"S{_mm(width)}",
        area=area,
        inertia=area**2 / 12,
        least_inertia=area**2 / 12,
        section_modulus=width**3 / 6,
        plastic_modulus=width**3 / 4,
        torsion_modulus=0.208 * width**3,
        shear_area=5 / 6 * area,
        shaft_perimeter=4 * width,
        gross_area=area,
        material_area=area,
        mass_per_metre=_CONCRETE_DENSITY * area,
    )


def bar(diameter: float, corrosion: float = 0.0) -> Section:
    """A solid round steel bar."""
    _require_steel_left(diameter, corrosion, faces=2)
    new, left = solid(diameter), solid(diameter - 2 * corrosion)
    structural = (
        "area",
        "inertia",
        "least_inertia",
        "section_modulus",
        "plastic_modulus",
        "torsion_modulus",
        "shear_area",
    )
    return replace(new, **{name: getattr(left, name) for name in structural}, mass_per_metre=_STEEL_DENSITY * new.area)


def _slit_box(depth: float, width: float, lip: float, wall: float, radius: float) -> tuple[float, float, float, float]:
    """A rounded box less the gap between the lips: area, both inertias, and the far edge from the weak axis."""

    def hollow(across: float, along: float) -> tuple[float, float]:
        outer = _rounded_rectangle(across, along, radius)
        inner = _rounded_rectangle(across - 2 * wall, along - 2 * wall, radius - wall)
        return outer[0] - inner[0], outer[1] - inner[1]

    gap, arm = depth - 2 * lip, (width - wall) / 2
    box_area, box_strong = hollow(width, depth)
    area = box_area - gap * wall
    shift = gap * wall * arm / area
    weak = hollow(depth, width)[1] - gap * wall * (wall**2 / 12 + arm**2) - area * shift**2
    return area, box_strong - wall * gap**3 / 12, weak, width / 2 + shift


def _rounded_rectangle(width: float, depth: float, radius: float) -> tuple[float, float]:
    """Area, and inertia about the middle of the depth."""
    centre = depth / 2 - radius
    corner_area = (1 - math.pi / 4) * radius**2
    corner_inertia = corner_area * centre**2 + centre * radius**3 / 3 + (1 / 3 - math.pi / 16) * radius**4
    return width * depth - 4 * corner_area, width * depth**3 / 12 - 4 * corner_inertia


def _effective_share(width_ratio: float, support: float) -> float:
    """The share of a thin plate that reaches yield, by Winter's formula."""
    slenderness = width_ratio / (28.4 * math.sqrt(235 / _PLATE_YIELD_MPA * support))
    return 1.0 if slenderness <= 0.673 else min(1.0, (1 - 0.22 / slenderness) / slenderness)


def _require_positive(**sizes: float) -> None:
    for name, size in sizes.items():
        if not 0 < size < math.inf:
            raise ValueError(f"{name} must be greater than zero")


def _require_steel_left(thickness: float, corrosion: float, *, faces: int) -> None:
    if not corrosion >= 0:
        raise ValueError("corrosion cannot be negative")
    if faces * corrosion >= thickness:
        where = "on the outer face" if faces == 1 else "on each face"
        raise ValueError(
            f"corrosion of {_mm(corrosion)} mm {where} leaves nothing of the {_mm(thickness)} mm thickness"
        )


def _mm(size: float) -> str:
    return f"{round(size * 1000, 2):g}"
