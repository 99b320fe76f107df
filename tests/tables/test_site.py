import re
import tomllib
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from designer.core.errors import InputError
from designer.report.pages.site import site_page
from designer.tables.ground.block import block_values
from designer.tables.site import read_investigation

DATA = Path(__file__).parents[2] / "data"
LAYER_TAGS = {
    "1.10": ("地質区分", "深度", "地質名称1"),
    "2.10": ("土質岩種区分", "下端深度", "土質岩種区分1"),
    "3.00": ("岩石土区分", "下端深度", "岩石土名"),
    "4.00": ("工学的地質区分名現場土質名", "下端深度", "工学的地質区分名現場土質名"),
}


def element(tag, **children):
    return (
        f"<{tag}>" + "".join(f"<{tag}_{name}>{value}</{tag}_{name}>" for name, value in children.items()) + f"</{tag}>"
    )


def synthetic_xml(version="3.00", layers=((5, "砂"),), tests=(), water=(), extra=""):
    tag, depth, name = LAYER_TAGS[version]
    parts = [element(tag, **{depth: bottom, name: soil}) for bottom, soil in layers]
    fields = ("開始深度", "合計打撃回数", "合計貫入量", "備考")
    parts += [element("標準貫入試験", **dict(zip(fields, test, strict=False))) for test in tests]
    parts += [element("孔内水位", 孔内水位=level, 水位種別コード=code) for level, code in water]
    return (
        '<?xml version="1.0" encoding="Shift_JIS"?>\n<!DOCTYPE ボーリング情報 SYSTEM "BED.DTD">\n'
        f'<ボーリング情報 DTD_version="{version}"><ボーリング名>B-1</ボーリング名>'
        f"{''.join(parts)}{extra}</ボーリング情報>"
    )


def group(name, headings, *rows, units=None):
    lines = [["GROUP", name], ["HEADING", "LOCA_ID", *(f"{name}_{heading}" for heading in headings)]]
    lines += [["UNIT", "", *units]] if units else []
    lines += [["DATA", *row] for row in rows]
    return "".join(",".join(f'"{cell}"' for cell in line) + "\r\n" for line in lines) + "\r\n"


def synthetic_ags(**test):
    layers = group("GEOL", ["TOP", "BASE", "DESC", "LEG"], ["A", 0, 1, "Brick", 102], ["A", 2, 5, "Dense SAND", 401])
    return layers + group("ISPT", ["TOP", *test], ["A", 3, *test.values()]) + group("WSTG", ["DPTH"], ["A", 3.3])


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    def write(content, encoding="utf-8"):
        path = tmp_path_factory.getbasetemp() / "synthetic.txt"
        path.write_bytes(content.encode(encoding))
        return path

    return write


@pytest.fixture
def hole(file):
    return lambda *content: read_investigation(file(*content)).only_borehole()


def ground_block(path, borehole):
    site = read_investigation(path, borehole)
    return block_values(site.only_borehole()), site.warnings


def says(borehole, words):
    return any(words in warning for warning in borehole.warnings)


@pytest.mark.parametrize("encoding", ["cp932", "utf-8", "utf-8-sig", "utf-16", "euc_jp"])
@pytest.mark.parametrize(("version", "drive"), [("1.10", 45), ("2.10", 45), ("3.00", 45), ("4.00", 450)])
def test_the_dtd_gives_the_unit_of_penetration(hole, version, drive, encoding):
    content = synthetic_xml(version, [(5, "シルト質砂")], [(1.15, 3, drive)])
    found = hole(content.replace("Shift_JIS", "EUC-JP") if encoding == "euc_jp" else content, encoding)
    assert (found.name, found.layers[0].name, found.layers[0].bottom) == ("B-1", "シルト質砂", 5)
    assert (found.tests[0].reading.penetration, found.layers[0].n) == (0.45, pytest.approx(2))


@pytest.mark.parametrize(
    ("test", "outcome", "used", "warning"),
    [
        ((50, 10), "refusal", 50, "capped at 50"),
        ((50, 0), "refusal", 50, "capped at 50"),
        ((60, 30), "complete", 50, "capped at 50"),
        ((0, 35), "self-sinking", 0, "self-sinking"),
        (("", "", "ロッド自沈"), "self-sinking", 0, "self-sinking"),
        ((5, 3), "short", 5, "not scaled up"),
        ((7, ""), "complete", 7, "no penetration"),
        (("", 30), "no result", None, "no blow count"),
        ((0, 0), "no result", None, "no blow count"),
        (("", "", "貫入不能"), "refusal", None, "no blow count"),
    ],
)
def test_unusual_tests_are_kept_and_stated(hole, test, outcome, used, warning):
    found = hole(synthetic_xml(tests=[(1.15, *test)]))
    assert (found.tests[0].outcome, found.layers[0].n) == (outcome, used)
    assert says(found, warning)


@pytest.mark.parametrize("level", ["", "-", "99.99", "-99.99", "-99.90", "999", "999.99", "-9999", "9999.99"])
def test_marks_for_no_water(hole, level):
    assert hole(synthetic_xml(water=[(level, ""), ("0.00", "91")])).water is None


def test_the_shallowest_water_is_used_and_never_above_the_ground(file):
    block, warnings = ground_block(file(synthetic_xml(water=[(1.5, ""), (-0.2, ""), (1.9, "")])), None)
    assert block["water"] == "0 m"
    assert any("0.2 m above the ground" in warning for warning in warnings)


def test_the_block_has_means_scatter_and_marked_assumptions(file):
    layers = [(1, '盛土 "A"\\'), (4.2, "粘土"), (6, "砂"), (8, "泥炭")]
    tests = [(1.15, 4, 30), (2.15, 5, 30), (3.15, 6, 30), (4.15, 20, 30)]
    sample = element("土質試験結果", 上端深度=2, 下端深度=2.8, 湿潤密度=1.632)
    path = file(synthetic_xml("1.10", layers, tests, [(2, "")], sample))
    block, warnings = ground_block(path, "b1")
    assumed = {"n_cov": 0.6, "assumed": True}
    assert block == {
        "water": "2 m",
        "layers": [
            {"name": '盛土 "A"\\', "bottom": "1 m", "soil": "sand", "n": 2, **assumed},
            {"name": "粘土", "bottom": "4.2 m", "soil": "clay", "n": 5, "n_cov": 0.2, "unit_weight": "16.0 kN/m3"},
            {"name": "砂", "bottom": "6 m", "soil": "sand", "n": 20},
            {"name": "泥炭", "bottom": "8 m", "soil": "clay", "n": 0, **assumed},
        ],
    }
    assert tomllib.loads(read_investigation(path).block) == {"ground": block}
    for words in ("fill at 0-1 m", "organic soil at 6-8 m", "no test speaks for 0-1 m, 6-8 m", "guessed"):
        assert any(words in warning for warning in warnings)


def test_a_test_below_the_log_is_not_used(hole):
    found = hole(synthetic_xml(layers=[(9, "砂")], tests=[(1.15, 1, 30), (2.15, 30, 30), (12, 9, 30)]))
    assert found.layers[0].n == 15.5
    assert says(found, "below the last layer")


def test_a_newer_dtd_is_read_as_the_newest_known(hole):
    found = hole(synthetic_xml("4.00", tests=[(1.15, 9, 300)]).replace("4.00", "5.00"))
    assert found.layers[0].n == 9
    assert says(found, "5.00 is read as 4.00")


def test_xml_says_what_it_could_not_read_or_does_not_use(hole):
    found = hole(synthetic_xml(tests=[(1.15, "多", 30), (2.15, 8, 30)], extra=element("孔内載荷試験", 変形係数=900)))
    assert [(layer.bottom, layer.assumed) for layer in found.design][-3:] == [(2.15, True), (3.95, False), (5, True)]
    assert says(found, "the test at 1.15 m cannot be read") and says(found, "do not use: pressuremeter")


@pytest.mark.parametrize(
    ("fields", "blows", "penetration"),
    [
        ({"NVAL": 12}, 12, 0.3),
        ({"NVAL": 12, "NPEN": 450}, 12, 0.3),
        ({"NVAL": 12, "NPEN": 300}, 12, 0.3),
        ({"NVAL": 50, "NPEN": 35}, 50, 0.035),
        ({"NVAL": "", "MAIN": 50, "NPEN": 285}, 50, 0.135),
        ({"NVAL": 111, "MAIN": 50, "NPEN": 285}, 50, 0.135),
        ({"NVAL": "", "INC3": 20, "INC4": 30, "PEN3": 75, "PEN4": 40, "PEN5": 75, "NPEN": 450}, 50, 0.115),
        ({"NVAL": "", "REP": "50 (25 for 40mm/50 for 75mm)"}, 50, 0.075),
        ({"NVAL": "", "REP": "N=14 (2,3/3,3,4,4)"}, 14, 0.3),
        ({"NVAL": "50/75"}, 50, 0.075),
        ({"NVAL": ">50"}, 50, None),
        ({"NVAL": "", "SEAT": 50, "NPEN": 60}, 50, 0.06),
        ({"NVAL": "", "SEAT": 3}, None, None),
        ({"NVAL": "", "MAIN": 50, "NPEN": 0.285}, 50, 0.135),
        ({"NVAL": 0, "NPEN": 450}, 0, 0.3),
    ],
)
def test_ags_blows_and_penetration(hole, fields, blows, penetration):
    reading = hole(synthetic_ags(**fields)).tests[0].reading
    assert (reading.blows, reading.penetration) == (blows, penetration)


def test_ags_gaps_fill_water_and_density(hole):
    extra = (
        group("WSTD", ["POST"], ["A", 2.7], ["A", "Dry"])
        + '"GROUP","LDEN"\n"HEADING","LOCA_ID","SAMP_TOP","LDEN_BDEN"\n"DATA","A","3","2"\n'
    )
    found = hole(synthetic_ags(NVAL=12) + extra, "utf-8-sig")
    assert [(layer.bottom, layer.caution, layer.n) for layer in found.layers] == [
        (1, "fill", None),
        (2, None, None),
        (5, None, 12),
    ]
    assert (found.water, found.layers[2].unit_weight) == (2.7, pytest.approx(19.6133))


def test_ags_units_are_those_of_the_file(hole):
    assert hole(group("GEOL", ["TOP", "BASE"], ["A", 0, 10], units=["ft", "ft"])).layers[0].bottom == 3.048


def test_spt_table_with_counts_as_engineers_write_them(hole):
    found = hole("深度(GL-m),N値,土質\n-1,自沈,粘土\n-2,2/45cm,\n-3,50/12,砂礫\n-4,>50,\n")
    assert [test.outcome for test in found.tests] == ["self-sinking", "complete", "refusal", "refusal"]
    assert [(layer.bottom, layer.n) for layer in found.layers] == [(2.65, pytest.approx(2 / 3)), (4.3, 50)]
    assert says(found, "assumed halfway")


def test_top_and_bottom_of_each_drive_are_not_layers(hole):
    found = hole("from_m,to_m,N\n1.15,1.45,3\n2.15,2.45,5\n3.15,3.2,refusal\n")
    assert [(layer.bottom, layer.n) for layer in found.layers] == [(3.45, 4)]
    assert found.tests[2].outcome == "refusal"


def test_a_soil_with_no_bottom_is_not_lost_silently(hole):
    assert says(hole("depth_m,bottom_m,n,soil\n1,,1,peat\n2,3,20,sand\n"), 'row 2 names "peat"')


def test_table_of_layers(hole):
    found = hole("from_m,to_m,soil,N\n0,0.1,sand,3\n0.1,2,clay,\n3,6,sand,20\n")
    assert [(layer.bottom, layer.n) for layer in found.layers] == [(0.1, 3), (2, None), (3, None), (6, 20)]


def test_screw_weight_sounding_keeps_its_soft_band():
    layers = read_investigation(DATA / "synthetic_screw_weight.csv").only_borehole().layers
    assert [layer.bottom for layer in layers] == [1.25, 1.75, 2.75, 3]
    # Wsw = 0.5 kN without turning; then 1 kN with a mean Nsw of 69; then Nsw capped at 150.
    assert [layer.n for layer in layers[1:]] == pytest.approx([1.5, 2 + 0.067 * 69, 2 + 0.067 * 150])
    assert [layer.su for layer in layers[1:]] == [11.25, None, None]


def test_ground_that_was_not_sounded_has_no_n(hole):
    found = hole("depth_m,Wsw_kgf,Na,soil\n1.25,100,5,clay\n1.5,100,5,\n1.75,100,5,\n")
    assert [(layer.bottom, layer.n) for layer in found.layers] == [(1, None), (1.75, pytest.approx(3 * 0.980665 + 1))]


def test_a_sounding_that_starts_deep_by_sinking_has_no_n_above(hole):
    found = hole("depth_m,Wsw_kN,Na,soil\n1.25,1,0,clay\n1.5,1,0,\n1.75,1,0,\n")
    assert [(layer.bottom, layer.n) for layer in found.layers] == [(1, None), (1.75, 3)]


def test_japanese_sounding_sheet(hole):
    header = "測点,貫入深さ D (m),荷重 Wsw (kN),半回転数 Na (回),貫入量 L (cm),1m当たりの半回転数 Nsw,推定土質\n"
    found = hole(header + "No.1,0.25,1.00,5,25,20,粘性土\n,0.50,0.75,自沈,25,0,\n", "cp932")
    assert (found.name, [test.n for test in found.tests], found.warnings[0][:18]) == (
        "No.1",
        [4, 2.25],
        "No.1: self-sinking",
    )


def test_portable_cone():
    layers = read_investigation(DATA / "synthetic_portable_cone.csv").only_borehole().layers
    assert [(layer.bottom, layer.n) for layer in layers] == [
        (0.6, pytest.approx(0.75 * 19 / 6)),
        (1, pytest.approx(4.93)),
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('"**PROJ"\n"*PROJ_ID"\n"1"\n', "no layers and no tests"),
        (synthetic_xml().replace("3.00", "x"), "from 1.10 on"),
        ("<?xml?><a>" + "<b/>" * 500_000, "limit of 500,000 XML tags"),
        (synthetic_xml().replace("3.00", "4.00"), "unit of penetration cannot be told"),
        (synthetic_xml()[:-9], "not well-formed"),
        (synthetic_xml().replace('SYSTEM "BED.DTD"', '[<!ENTITY e "砂">]'), "never expanded"),
        (synthetic_xml(layers=[(2500, "砂")]), "the limit is 2000 m"),
        (synthetic_xml(layers=[]), "no layers and no tests"),
        ('<?xml version="1.0"?><svg/>', "not a boring log"),
        ("depth_m,n\n1,2005-03-04\n", "into a date"),
        ("depth_m,wsw_kN,nsw\n0.25,100,0\n", "row 2.*from 0 to 1 kN"),
        ("depth_m,wsw,nsw\n0.25,1,0\n", "has no unit"),
        ("depth_m,wsw_kN,Nsw (ht/0.2m)\n0.2,1,5\n", "Nsw is per metre"),
        ("depth_m,n\n1,2/45\n", "has no unit"),
        ("depth_m,n\n1,2\n1,3\n", "repeats a depth"),
        ("depth_m,blows\n0.1,2\n0.2,3\n0.3,4\n", "too close together"),
        ("hole,depth_m,blows\nA,0.1,2\nA,0.2,3\nA,0.3,4\n", "too close together"),
        ("depth_m,bottom_m,n\n1,3,2\n,3,4\n", "row 3: the depth is missing"),
        ("depth_m,soil\n1,sand\n", "no test results"),
        ("hole,depth_m,n\nA,1,2\nB,1,3\n", "name the one to use: A, B"),
    ],
    ids=lambda value: value[:40],
)
def test_refusals_name_their_cause(file, content, message):
    with pytest.raises(InputError, match=message):
        ground_block(file(content), None)


SOURCES = [
    synthetic_xml(layers=[(2, "砂"), (5, "粘土")], tests=[(1.15, 3, 30), (2.15, 50, 10)], water=[(1, 11)]),
    synthetic_ags(NVAL=12, MAIN=12, NPEN=450, SEAT=4, INC3=3, PEN3=75),
    "top_m,bottom_m,n,unit_weight_kN_m3\n0,1,3,17\n1,2,5,18\n",
    "top_m,bottom_m,penetration_cm,wsw_kN,na\n0,1,100,1,4\n1,2,100,1,8\n",
    *(path.read_text(encoding="utf-8") for path in sorted(DATA.glob("synthetic_[sp][pco][tr]*.csv"))),
]
DAMAGE = ["", "0", "-1", "0.0001", "1", "999", "1e9", "x", "\n", '"', ",", "<", "自沈"]


@settings(max_examples=400)
@given(st.sampled_from(SOURCES), st.lists(st.tuples(st.integers(0, 99), st.sampled_from(DAMAGE)), max_size=4))
def test_a_damaged_file_gives_sound_layers_or_a_clean_error(file, source, changes):
    pieces = re.split(r"((?<![\w.])\d+\.?\d*)", source)
    for place, damage in changes:
        pieces[1 + 2 * (place % (len(pieces) // 2))] = damage
    with suppress(InputError):
        site = read_investigation(file("".join(pieces)))
        site_page(site)
        layers = tomllib.loads(site.block)["ground"]["layers"] if site.block else []
        bottoms = [0, *(float(layer["bottom"].split()[0]) for layer in layers)]
        assert bottoms == sorted(set(bottoms))
        assert all(0 <= n <= 50 for layer in layers for n in np.ravel(layer.get("n", 0)))
