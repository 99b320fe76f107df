"""Lists of sections to choose from: JIS, US and European tubes, W shapes, or the user's own table with prices."""

import csv
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache
from importlib.resources import files
from pathlib import Path

from designer.core.errors import InputError
from designer.core.units import Dimension
from designer.tables.columns import Column, Row, Table
from designer.tables.reading import read_table
from designer.tables.sources import Folder, Source
from pile_models.sections import shapes
from pile_models.sections.section import Section, Shape

_INCH = 0.0254
# The sizes of each shape, in the order that pile_models.sections.shapes takes them.
SIZES: Mapping[Shape, tuple[str, ...]] = {
    "tube": ("diameter", "thickness"),
    "screw": ("diameter", "thickness", "blade"),
    "h": ("depth", "flange_width", "web", "flange"),
    "channel": ("depth", "flange_width", "lip", "thickness"),
    "solid": ("diameter",),
    "square": ("width",),
}
_SIZE_COLUMNS = (
    Column(name="diameter", kind=Dimension.LENGTH, aliases=("outer_diameter", "od", "外径", "径")),
    Column(name="thickness", kind=Dimension.LENGTH, aliases=("wall", "t", "厚さ", "肉厚", "板厚")),
    Column(name="blade", kind=Dimension.LENGTH, aliases=("blade_diameter", "羽根径", "翼径")),
    Column(name="depth", kind=Dimension.LENGTH, aliases=("せい", "高さ")),
    Column(name="flange_width", kind=Dimension.LENGTH, aliases=("width", "bf", "フランジ幅", "幅")),
    Column(name="web", kind=Dimension.LENGTH, aliases=("web_thickness", "tw", "ウェブ厚")),
    Column(name="flange", kind=Dimension.LENGTH, aliases=("flange_thickness", "tf", "フランジ厚")),
    Column(name="lip", kind=Dimension.LENGTH, aliases=("リップ",)),
)
_COLUMNS = (
    Column(name="name", kind="text", aliases=("名称", "呼び名")),
    Column(name="shape", kind="text", aliases=("section", "形状")),
    Column(name="price_per_metre", kind="number", aliases=("price_per_meter", "price_per_m", "price", "単価")),
    *_SIZE_COLUMNS,
)


@dataclass(frozen=True, kw_only=True)
class _Published:
    """Tabulated properties of a rolled shape, which include its fillets. Pairs are strong axis, then weak."""

    area: float
    inertia: tuple[float, float]
    section_modulus: tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class CatalogueEntry:
    """A section that can be bought."""

    name: str
    shape: Shape
    sizes: tuple[float, ...]  # in m, in the order of the shape's function in pile_models.sections.shapes
    price_per_metre: float | None = None
    confirmed: bool = True  # False for a standard size that was not checked against a published list
    published: _Published | None = None
    warnings: tuple[str, ...] = ()  # from reading the user's table

    def section(self, *, corrosion: float = 0.0, weak_axis: bool = False, blade: float | None = None) -> Section:
        """The section after corrosion. `blade` makes a screw of a tube. Raises ValueError if it cannot exist."""
        section = self._from_sizes(corrosion, weak_axis, blade)
        if self.published:
            new, table = self._from_sizes(0.0, weak_axis, None), self.published
            section = replace(
                section,
                area=table.area * section.area / new.area,
                inertia=table.inertia[weak_axis] * section.inertia / new.inertia,
                least_inertia=min(table.inertia) * section.least_inertia / new.least_inertia,
                section_modulus=table.section_modulus[weak_axis] * section.section_modulus / new.section_modulus,
                plastic_modulus=section.plastic_modulus * table.section_modulus[weak_axis] / new.section_modulus,
                warping_constant=section.warping_constant * min(table.inertia) / new.least_inertia,
                material_area=table.area,
                mass_per_metre=new.mass_per_metre * table.area / new.area,
            )
        return replace(section, name=self.name or section.name)

    def _from_sizes(self, corrosion: float, weak_axis: bool, blade: float | None) -> Section:
        if self.shape in ("h", "channel"):
            build = shapes.h_section if self.shape == "h" else shapes.channel
            return build(*self.sizes, weak_axis=weak_axis, corrosion=corrosion)
        if self.shape == "solid":
            return shapes.solid(*self.sizes)
        if self.shape == "square":
            return shapes.square(*self.sizes)
        diameter, thickness, *own_blade = self.sizes
        blade = own_blade[0] if own_blade else blade
        if blade is None:
            return shapes.tube(diameter, thickness, corrosion)
        return shapes.screw(diameter, thickness, blade, corrosion)


def load_catalogue(name_or_path: str, folder: Folder) -> tuple[CatalogueEntry, ...]:
    """A built-in catalogue by its name, or a table whose path is relative to `folder`."""
    if entries := _built_in().get(name_or_path.strip().lower()):
        return entries
    path = folder / name_or_path
    if isinstance(path, Path) and not path.suffix:
        raise InputError(f'catalogue "{name_or_path}" is not one of {", ".join(_built_in())}, or a CSV or xlsx file')
    return _read_catalogue(path)


def find_section(name: str) -> CatalogueEntry:
    """A built-in section by its name, such as "W6x9" or "114.3x4.5"."""
    known = {_plain(entry.name): entry for entries in _built_in().values() for entry in entries}
    if _plain(name) in known:
        return known[_plain(name)]
    near = ", ".join(known[match].name for match in get_close_matches(_plain(name), known))
    hint = f"the nearest are {near}" if near else 'names look like "W6x9" or "114.3x4.5"'
    raise InputError(f'section "{name}" is in no built-in catalogue; {hint}')


def _plain(name: str) -> str:
    joined = re.sub(r"[\sφø]", "", unicodedata.normalize("NFKC", name).lower())
    return re.sub(r"\.0+(?!\d)", "", re.sub(r"[×*]", "x", joined))


@cache
def _built_in() -> Mapping[str, tuple[CatalogueEntry, ...]]:
    def rows(name: str) -> list[dict[str, str]]:
        table = files("designer.project") / "catalogue_data" / f"{name}.csv"
        return list(csv.DictReader(table.read_text(encoding="utf-8").splitlines()))

    tubes = tuple(map(_tube, rows("jis-g3444")))
    wide = tuple(_w_shape(row) for row in rows("astm-w"))
    series = {start.lower(): tuple(entry for entry in wide if entry.name.startswith(start)) for start in ("W6", "W8")}
    pipes = tuple(
        CatalogueEntry(
            name=row["name"],
            shape="tube",
            sizes=tuple(round(float(row[f"{size}_in"]) * _INCH, 9) for size in SIZES["tube"]),
        )
        for row in rows("us-pipe")
    )
    hollow = tuple(replace(_tube(row), name=f"CHS{_tube(row).name}") for row in rows("en-10219"))
    return {"jis-g3444": tubes, "astm-w": wide, **series, "us-pipe": pipes, "en-10219": hollow}


def _tube(row: Mapping[str, str]) -> CatalogueEntry:
    return CatalogueEntry(
        name=f"{row['diameter_mm']}x{row['thickness_mm']}",
        shape="tube",
        sizes=tuple(round(float(row[f"{size}_mm"]) / 1000, 9) for size in SIZES["tube"]),
        confirmed=row["confirmed"] == "true",
    )


def _w_shape(row: Mapping[str, str]) -> CatalogueEntry:
    def both_axes(name: str, power: int) -> tuple[float, float]:
        strong, weak = (float(row[f"{axis}_{name}_in{power}"]) * _INCH**power for axis in ("strong", "weak"))
        return strong, weak

    return CatalogueEntry(
        name=row["name"],
        shape="h",
        sizes=tuple(round(float(row[f"{size}_in"]) * _INCH, 9) for size in SIZES["h"]),
        published=_Published(
            area=float(row["area_in2"]) * _INCH**2,
            inertia=both_axes("inertia", 4),
            section_modulus=both_axes("modulus", 3),
        ),
    )


def _read_catalogue(path: Source) -> tuple[CatalogueEntry, ...]:
    table = read_table(path, _COLUMNS)
    if re.search(r"(?i)(?:/|per )(?!\s*(?:m|metre|meter)$)", table.units.get("price_per_metre", "")):
        raise InputError(f'{path}, column "{table.headers["price_per_metre"]}": give the price of one metre of pile')
    priced = any(row["price_per_metre"] is not None for row in table.rows)
    entries: dict[str, CatalogueEntry] = {}
    for row in table.rows:
        price = row["price_per_metre"]
        if priced and (price is None or price <= 0):
            raise table.error(row, "price_per_metre", "give every section a price above zero, or none of them")
        entry = replace(_read_entry(table, row), price_per_metre=price, warnings=table.warnings)
        if entries.setdefault(entry.name, entry) is not entry:
            raise table.error(row, None, f'"{entry.name}" is listed twice; give each row a name of its own')
    return tuple(entries.values())


def _read_entry(table: Table, row: Row) -> CatalogueEntry:
    given = {column.name for column in _SIZE_COLUMNS if row[column.name] is not None}
    if not given and row["name"]:
        try:
            return find_section(row["name"])
        except InputError as error:
            raise table.error(row, "name", f"no sizes are given, and {error}") from None
    # A lone diameter is more often a tube without its wall than a concrete pile, so "solid" has to be said.
    written = (row["shape"] or "").lower()
    listed = [shape for shape in SIZES if shape != "square"]
    allowed = [shape for shape in listed if shape == written or (not written and shape != "solid")]
    if not allowed:
        raise table.error(row, "shape", f'"{row["shape"]}" is not one of {", ".join(listed)}')
    shape = next((shape for shape in allowed if given == set(SIZES[shape])), None)
    if shape is None:
        wanted = "; ".join(f"{shape} needs {', '.join(SIZES[shape])}" for shape in allowed)
        raise table.error(row, None, f"the sizes given ({', '.join(sorted(given)) or 'none'}) fit no shape: {wanted}")
    entry = CatalogueEntry(name="", shape=shape, sizes=tuple(row[size] for size in SIZES[shape]))
    if max(entry.sizes) > 15:
        raise table.error(row, None, f"a size of {max(entry.sizes):g} m is too large for a pile; is the unit right?")
    try:
        section = entry.section()
    except ValueError as error:
        raise table.error(row, None, str(error)) from None
    return replace(entry, name=row["name"] or section.name)
