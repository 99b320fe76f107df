"""Tables of tests as site crews lay them out."""

import pytest

import designer

SOUNDING = "荷重Wsw(kN),半回転数Na,貫入深さD(m)\n1,2,0.25\n1,3,0.5\n"


@pytest.fixture
def read(tmp_path):
    def site(content, **options):
        (tmp_path / "synthetic.csv").write_text(content, encoding="utf-8")
        return designer.read_site(tmp_path / "synthetic.csv", **options)

    return site


@pytest.mark.parametrize(
    "header",
    [
        "半回転数(Nsw)",
        "半回転数 Nsw",
        "半回転数(回/m)",
        "半回転数(1m当たり)",
        "half turns (per m)",
        "Na (/m)",
        "half_turns/m",
    ],
)
def test_half_turns_per_metre_are_not_multiplied(read, header):
    assert read(f"depth_m,wsw_kN,{header}\n0.25,1,24\n0.5,1,24\n").boreholes[0].tests[0].reading.half_turns == 24


def test_half_turns_of_a_step_are_and_multiples_of_four_are_questioned(read):
    site = read("depth_m,wsw_kN,半回転数(回/25cm)\n0.25,1,6\n")
    assert site.boreholes[0].tests[0].reading.half_turns == 24
    assert "multiples of 4" in read("depth_m,wsw_kN,na\n0.25,1,4\n0.5,1,12\n0.75,1,24\n1,1,32\n").warnings[0]


@pytest.mark.parametrize(
    ("title", "water"),
    [
        ("孔内水位,GL-1.8m,,最終貫入深さ,5.00m", 1.8),
        ("地下水位：ＧＬ－１．８０ｍ（2024/5/1）", 1.8),
        ("水位(m),-1.8", 1.8),
        ("水位,GL+0.2m", -0.2),
        ("Date,Water level (ft)\n2024-05-01,10", 3.048),
        ("Groundwater at 2.5 m", 2.5),
        ("Water table,8'-6\"", 2.5908),
        ("Water level,180,cm", 1.8),
        ("孔内水位,なし", None),
        ("Groundwater not encountered", None),
        ("Groundwater not encountered to 10 m", None),
        ("Water content: 25%", None),
        ("Water level 24 hr: 0.5 m", 0.5),
        ("Water level 12 Mar 2024: 0.5 m", 0.5),
        ("Water level 1 Mar 24,2.5", 2.5),
        ("Groundwater at 24 hours,0.5 m", 0.5),
        ("Groundwater: 4.5 m rising to 0.5 m", 0.5),
        ("Water strike 4.5 m rose to 0.5 m after 20 min", 0.5),
        ("Water strike 1: 3.5 m (casing 2 m)", 3.5),
        ("Water level No. 2,3", 3),
        ("Water level,4.5 m,0.5 m", 0.5),
        ("Water level,initial,4.5,after 24 hr,0.5", 0.5),
        ("Water level 0.5 to 1.5 m", 0.5),
        ("Water level 50-80cm", 0.5),
        ("Water level (0.5 mbgl)", 0.5),
        ("Water level 0.5 metres above ground", -0.5),
        ("Date,Water level\n1 May,4.5\n2 May,0.5", 0.5),
        ("Groundwater: not encountered while drilling; 0.5 m next day", 0.5),
        ("孔内水位,GL-4.5m(初期) GL-0.5m(翌朝)", 0.5),
        ("地下水位 2回目 GL-2.5m", 2.5),
        ("孔内水位,無水掘り GL-0.5m", 0.5),
        ("WL 0.5 m", 0.5),
        ("Water: 0.5 m", 0.5),
        ("Static level: 0.5 m", 0.5),
    ],
)
def test_water_in_the_title_block(read, title, water):
    site = read(f"{title}\n{SOUNDING}")
    assert site.boreholes[0].water == water
    assert not any("speaks of water" in warning for warning in site.warnings)


@pytest.mark.parametrize(
    "title", ["孔内水位,,,最終貫入深さ,5.00m", "Water level,12.3 mAOD", "水位,T.P.+3.2m", "0.5 m,Water level"]
)
def test_water_that_cannot_be_read_is_not_guessed(read, title):
    site = read(f"{title}\n{SOUNDING}")
    assert site.boreholes[0].water is None
    assert "speaks of water" in site.warnings[0]


@pytest.mark.parametrize("more", [" rose by 4.2 m", "; 0.5 later", ",Tuesday,0.5 m"])
def test_what_may_be_a_shallower_level_is_warned_of(read, more):
    site = read(f"Water level 4.5 m{more}\n{SOUNDING}")
    assert site.boreholes[0].water == 4.5
    assert "speaks of water" in site.warnings[0]


def test_water_at_the_foot_or_among_the_remarks(read):
    assert read(SOUNDING + "孔内水位,GL-0.4m\n").boreholes[0].water == 0.4
    assert read("depth_m,n,remarks\n1,5,\n2,6,water level 1.7 m\n").boreholes[0].water == 1.7


def test_the_title_block_names_the_hole(read):
    assert read(f"調査名,○○,測点番号,No.1\n{SOUNDING}").boreholes[0].name == "No.1"


def test_three_rows_of_headers(read):
    head = "荷重,半回転数,貫入深さ,貫入量,1m当たりの半回転数\nWsw,Na,D,L,Nsw\n(kN),(回),(m),(cm),(回)\n"
    tests = read(head + "1.0,4,0.25,25,16\n1.0,6,0.50,25,24\n").boreholes[0].tests
    assert [(test.reading.depth, test.reading.half_turns) for test in tests] == [(0.25, 16), (0.5, 24)]


@pytest.mark.parametrize("head", ["Depth (ft),,SPT,Soil\nFrom,To,N,\n", "Depth,,SPT N,Soil\nFrom,To,,\nft,ft,,\n"])
def test_a_header_merged_over_two_columns(read, head):
    layers = read(head + "0,10,7,clay\n10,20,9,sand\n").boreholes[0].layers
    assert [(layer.bottom, layer.n, layer.soil) for layer in layers] == [(3.048, 7, "clay"), (6.096, 9, "sand")]


@pytest.mark.parametrize("column", ["n", "blows"])
@pytest.mark.parametrize(
    ("written", "n"),
    [
        ("3-4-5", 9),
        ("3/4/5", 9),
        ("2-3-4-9", 7),
        ("2,3/3,3,4,4", 14),
        ("WOH-1-2", 3),
        ("12-30-50/3in", 50),
        ("N=14 (2,3/3,3,4,4)", 14),
        ("3-4-5 (9)", 9),
    ],
)
def test_blows_in_increments(read, column, written, n):
    assert read(f'depth_m,{column}\n1,"{written}"\n').boreholes[0].tests[0].n_used == n


@pytest.mark.parametrize(
    "depths",
    [
        ("1.5-1.95", "3.0 - 3.45"),
        ("1.5～1.95m", "3～3.45m"),
        ("GL-1.5m", "GL-3.0m"),
        ("GL-1.5~-1.95", "GL-3.0~-3.45"),
        ("1.5 to 1.95", "3"),
    ],
)
def test_depths_as_ranges_and_levels(read, depths):
    tests = read("depth_m,n\n" + "".join(f"{depth},8\n" for depth in depths)).boreholes[0].tests
    assert [test.reading.depth for test in tests] == [1.5, 3]


def test_ranges_that_touch_are_layers(read):
    assert [layer.bottom for layer in read("depth_m,n\n0-2,8\n2-5,20\n").boreholes[0].design] == [2, 5]


def test_a_bad_row_spoils_only_its_own_hole(read):
    content = "hole,depth_m,n\nA,1,8\nB,one,9\nB,2,9\n"
    assert read(content, borehole="A").only_borehole().layers[0].n == 8
    assert any("B cannot be used" in warning for warning in read(content).warnings)
    for options in ({"borehole": "B"}, {"combine": "weakest"}):
        with pytest.raises(designer.InputError, match='row 3, column "depth_m"'):
            read(content, **options)


def test_naming_columns(read, cli, tmp_path):
    content = "Teufe,Schlagzahl,n\n150,8,1\n"
    (test,) = read(content, columns={"depth_cm": "teufe", "n": "Schlagzahl"}).boreholes[0].tests
    assert (test.reading.depth, test.n) == (1.5, 8)
    table = tmp_path / "synthetic.csv"
    assert cli("site", table, "--column", "depth_cm=Teufe").status == 0
    assert "--column NAME=HEADER" in cli("site", table).err
    assert 'no column "Tiefe"' in cli("site", table, "--column", "depth_cm=Tiefe").err
    assert "cannot be named" in cli("site", table, "--column", "height=Teufe").err
    assert "already reads" in cli("site", table, "--column", "depth_cm=Teufe", "--out", table).err
