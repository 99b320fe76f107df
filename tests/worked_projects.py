"""Projects that between them write every kind of line of working."""

import designer
from example_projects import layer, sign, tube
from mixed_projects import mixed_project

TEMPLATES = ("solar", "sign", "building", "monopile", "lighting-pole", "us-tracker", "us-pole", "eu-sign")
_CODES = ("japan", "us-asd", "us-lrfd", "eurocode")
_ASCE = {"standard": "asce7-22", "speed": "110 mph", "exposure": "B", "elevation": "3000 ft", "speed_up": 1.1}
_TESTED = {"structure.pressure_coefficient": 1.1, "structure.uplift_coefficient": 1.4}
_PAIR = {"structure.support": "pair", "structure.spacing": "1.8 m", "structure.head_height": "0.3 m"}
_OFFSET = [{"width": "2.2 m", "height": "1.1 m", "centre_height": "5 m", "offset": "1.4 m"}]
_CLAY = layer(9, 6, "clay", su="45 kPa", lateral_bearing="150 psf/ft")
_VARIANTS = [
    ("solar", {"structure.snow": {"depth": "1.2 m", "slope_factor": "sliding"}, "structure.offset": "0.15 m"}),
    ("solar", {**_PAIR, "structure.drag_area": "0.4 m2", "structure.offset": "-0.1 m", "wind.speed_up": 1.15}),
    ("solar", {"wind": {"pressure": "0.9 kPa", "importance": 1.32}, "structure.position": "centre"}),
    ("solar", {"wind.height_factor": 0.8, "wind.gust_factor": 2.2, "ground.slope": "20 deg"}),
    ("solar", {**_TESTED, "code.name": "us-lrfd", "wind": _ASCE, "structure.snow": {"load": "25 psf"}}),
    ("solar", {**_TESTED, "code.name": "eurocode", "wind": {"standard": "en1991", "speed": "24 m/s", "terrain": "I"}}),
    ("lighting-pole", {"structure.plates": _OFFSET, "method.overturning": "broms", "ground.slope": "15 deg"}),
    ("us-pole", {"method.overturning": "ibc-restrained", "pile.moment_capacity": "60 kip-ft"}),
    ("us-pole", {"structure.plates": _OFFSET, "wind": {**_ASCE, "speed": "86 mph"}, "pile.embedment": "14 ft"}),
    ("us-pole", {"code.name": "us-lrfd", "wind.height_factor": 0.9, "checks.overturning_factor": 1.3}),
    ("us-tracker", {"code.name": "us-lrfd", "pile.axis": "weak"}),
    ("us-tracker", {"code.name": "japan", "wind": None}),
    ("us-tracker", {"structure.cases": [{"name": "D", "uplift": "0.4 kip", "cause": "dead"}]}),
    ("us-tracker", {"structure.cases": [{"name": "D", "compression": "25 kip", "horizontal": "0.5 kip"}]}),
    ("eu-sign", {"code.approach": "DA1", "structure.plates": _OFFSET}),
    ("building", {"pile.embedment": "21 m"}),
    ("building", {"loads.compression": "90 MN"}),
]
_GROUND = [
    ({"method__lateral": "aij-linear"}, layer(9, 10)),
    ({"method__overturning": "broms"}, _CLAY),
    ({"method__lateral": "api-clay", "pile__head": "fixed"}, _CLAY),
    ({"method__lateral": "pisa-clay", "pile": tube(5000, 50, 15)}, _CLAY | {"g0": "40 MPa", "bottom": "30 m"}),
    ({"method__lateral": "weak-rock"}, layer(9, None, "rock", qu="2 MPa", modulus="300 MPa", rqd=40)),
    ({"loads": {"moment": "9 kNm"}, "checks": {}}, layer(9, 10)),
    (
        {"loads": {"uplift": "9 kN"}, "method__axial": "helical", "pile__section": "screw", "pile__blade": "0.5 m"},
        _CLAY,
    ),
    *(({"loads__torsion": "45 kNm", "code__name": code}, layer(9, 10)) for code in _CODES),
]


def _template(kind, folder):
    path = folder / f"{kind}.toml"
    return designer.load_project(path if path.exists() else designer.init_project(kind, path))


def worked_projects(folder):
    yield from (_template(kind, folder) for kind in TEMPLATES)
    yield from (_template(kind, folder).changed(changes) for kind, changes in _VARIANTS)
    yield from (sign(layers=[ground], **changes) for changes, ground in _GROUND)
    curves = folder / "curves.csv"
    curves.write_text("depth_m,movement_mm,reaction_kN_per_m\n0,0,0\n0,10,30\n9,0,0\n9,10,900\n")
    yield sign(pile=tube(200, 6, 3), method__lateral="table", method__curves=str(curves))
    for seed in range(40):
        yield designer.load_project(mixed_project(seed) | {"code": {"name": _CODES[seed % 4]}})
