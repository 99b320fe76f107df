"""What the schema cannot say: which few fields come first, in what unit, and under what name."""

from typing import Any

from designer.core.wording import named
from designer.project.catalogues import SIZES
from designer.report.pages.input_labels import label_of
from pile_models.messages import text

Key = tuple[str, ...]

# Shown even when empty. So is a key that is required, and any key that has a value.
_SHOWN = {
    "name", "units", "code.name", "pile.section", "pile.embedment", "post.section", "post.steel",
    "ground.water", "ground.slope", "ground.layers", "layers.n", "layers.phi", "layers.su", "layers.unit_weight",
    "loads.horizontal", "loads.height", "loads.uplift", "loads.compression", "plates.weight",
    "structure.cases", "structure.height", "structure.table",
    "cases.horizontal", "cases.moment", "cases.uplift", "cases.compression", "wind.standard", "wind.speed",
    "checks.ground_deflection", "target.ultimate", "target.service", "target.years",
    "search.catalogue", "search.diameter", "search.embedment", "search.objective", "embedment.step", "diameter.step",
    "method.lateral", "method.axial", "report.client", "report.reference", "report.prepared_by", "report.checked_by",
}  # fmt: skip
# Shown only while a key beside it has one of these values; "" is that key left out.
_WHEN: dict[str, tuple[str, list[str]]] = {
    "code.approach": ("name", ["eurocode"]),
    "code.edition": ("name", ["us-asd", "us-lrfd"]),
    "wind.roughness": ("standard", ["", "japan-building"]),
    "wind.site_speed": ("standard", ["japan-road"]),
    "wind.exposure": ("standard", ["asce7-22"]),
    "wind.risk_category": ("standard", ["asce7-22"]),
    "wind.terrain": ("standard", ["en1991"]),
    **{
        f"{member}.{key}": (
            "section",
            [*(shape for shape in SIZES if key in SIZES[shape]), *[""] * (key in SIZES["tube"])],
        )
        for member in ("pile", "post")
        for keys in SIZES.values()
        for key in keys
    },
}
# Not shown while the key beside it that takes its place has a value.
_UNLESS = {
    **{key: "size" for key in (*_WHEN, "pile.section", "post.section") if key.startswith(("pile.", "post."))},
    "structure.cases": "table",
    "wind.speed": "pressure",
    "wind.roughness": "pressure",
}
FILES = ("ground.file", "structure.table", "search.catalogue", "method.curves", "wind.station")
_CATALOGUES = ["jis-g3444", "us-pipe", "en-10219", "astm-w", "w6", "w8"]
SUGGESTIONS = {"search.catalogue": _CATALOGUES, "search.post.catalogue": _CATALOGUES}
# Other headers that a pasted column may have.
ALIASES = {
    "bottom": ("bottom depth", "depth to", "base", "下端深度", "下端"),
    "soil": ("soil type", "土質"),
    "n": ("N value", "SPT", "N値"),
    "phi": ("φ", "friction angle", "内部摩擦角"),
    "su": ("cu", "undrained strength"),
    "unit_weight": ("γ", "gamma"),
    "name": ("case", "load case", "荷重ケース", "ケース", "名称"),
    "horizontal": ("shear", "lateral", "水平力"),
    "uplift": ("tension", "引抜力", "引抜き力"),
    "compression": ("押込力", "押込み力"),
}

# By the schema's example, the SI and the US unit that a bare number is given.
_UNITS = {
    "m": ("m", "ft"), "m2": ("m2", "ft2"), "kN": ("kN", "kip"), "kNm": ("kNm", "kip-ft"), "kPa": ("kPa", "psf"),
    "kN/m3": ("kN/m3", "pcf"), "t/m3": ("t/m3", "lb/ft3"), "m/s": ("m/s", "mph"),
}  # fmt: skip
_SMALL = {
    *(f"{member}.{key}" for member in ("pile", "post") for keys in SIZES.values() for key in keys),
    "corrosion", "top_diameter", "helices.diameter", "ground_deflection", "top_deflection", "settlement",
    "reference_deflection", "search.diameter", "thickness",
    *(f"{size}.{end}" for size in ("diameter", "thickness") for end in ("min", "max", "step")),
}  # fmt: skip
_OWN_UNITS = {
    **dict.fromkeys(_SMALL, ("mm", "in")),
    **dict.fromkeys(("qc", "qt", "g0", "layers.modulus"), ("MPa", "ksf")),
    **dict.fromkeys(("strength", "pile.modulus", "post.modulus"), ("MPa", "ksi")),
    "galvanising": ("um", "mil"),
    "lateral_bearing": ("kN/m3", "psf/ft"),
    "k": ("kN/m3", "pci"),
    "vs.mean": ("m/s", "ft/s"),
}

_LABELS = {
    "name": text("Project name"),
    "units": text("Units"),
    "code.name": text("Design code"),
    "report": text("Title block of the report"),
    "report.client": text("Client"),
    "report.location": text("Location"),
    "report.reference": text("Reference"),
    "report.revision": text("Revision"),
    "report.date": text("Date"),
    "report.prepared_by": text("Prepared by"),
    "report.checked_by": text("Checked by"),
    "ground.layers.phi": "φ",
    "ground.layers.n_cov": text("Coefficient of variation"),
    "structure.table": text("File of load cases"),
    "structure.cases.cause": text("Cause"),
    "structure.cases.dead": text("Dead weight included"),
    "ground.sheet": text("Sheet of the workbook"),
    "ground.encoding": text("Text encoding"),
    "wind.station_factor": text("Factor on the record"),
    "wind.coefficient_bias": text("Bias of the coefficients"),
    "wind.coefficient_cov": text("Scatter of the coefficients"),
    "uncertainty.soil.scale": text("Scale of fluctuation"),
    "uncertainty.defect.probability": text("Share of piles"),
    "uncertainty.defect.low": text("Least"),
    "uncertainty.defect.high": text("Greatest"),
    "method.curves": text("File of spring curves"),
}
_CHOICES: dict[str, dict[str, str]] = {
    "code.name": {
        "japan": text("Japan"),
        "us-asd": text("US (ASD)"),
        "us-lrfd": text("US (LRFD)"),
        "eurocode": text("Eurocodes"),
    },
    "units": {"si": "SI", "us": text("US (ft, kip)")},
    "section": {
        "tube": text("Steel tube"),
        "screw": text("Screw or helical"),
        "h": text("H or W shape"),
        "channel": text("Lipped channel"),
        "solid": text("Solid round"),
        "square": text("Solid square"),
    },
    "structure": {
        "sign": text("Wind on a sign or a pole"),
        "solar": text("Wind and snow on a solar array"),
        "cases": text("A table of load cases"),
    },
    "head": {"free": text("Free"), "fixed": text("Fixed")},
    "axis": {"strong": text("Strong axis"), "weak": text("Weak axis")},
    "installation": {
        "driven": text("Driven"),
        "screwed": text("Screwed"),
        "bored": text("Bored"),
        "cast-in-place": text("Cast in place"),
    },
    "tip": {"open": text("Open tip"), "closed": text("Closed tip")},
    "duration": {"short": text("Short term"), "long": text("Long term")},
    "position": {"edge": text("At the edge"), "centre": text("Sheltered")},
    "support": {"single": text("Single post"), "pair": text("Front and rear")},
    "structure.pile": {"front": text("Front"), "rear": text("Rear"), "both": text("Both")},
    "ground.combine": {"weakest": text("The weakest hole"), "lowest": text("The lowest N")},
    "objective": {"length": text("Shortest"), "mass": text("Lightest"), "cost": text("Cheapest")},
}


def _ends(key: Key) -> tuple[str, str]:
    return ".".join(key[-2:]), key[-1]


def label(key: Key) -> str:
    if key[0] == "uncertainty" and len(key) == 2 and named(key[1]) is not key[1]:
        return named(key[1])
    return _LABELS.get(".".join(key)) or label_of(key)


def choice_label(key: Key, word: str) -> str:
    labels = next((_CHOICES[end] for end in _ends(key) if end in _CHOICES), {})
    return labels.get(word) or (named(word) if key[-1] in ("soil", "dist", "cause") else word)


def prominence(key: Key) -> dict[str, Any]:
    dotted = ".".join(key)
    shown = dotted in _WHEN or _ends(key)[0] in _SHOWN
    return {"shown": shown, "when": _WHEN.get(dotted), "unless": _UNLESS.get(dotted)}


def usual_units(key: Key, example: str) -> dict[str, str]:
    unit = example.partition(" ")[2]
    si, us = next((_OWN_UNITS[end] for end in _ends(key) if end in _OWN_UNITS), _UNITS.get(unit, (unit, unit)))
    return {"si": si, "us": us}
