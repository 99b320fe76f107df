import pytest

from designer.core.errors import InputError
from designer.loads.station import read_station
from designer.tables.sources import as_source

MAXIMA = {2010 + index: 15.0 + (7 * index) % 12 for index in range(12)}


@pytest.fixture
def read(tmp_path):
    def record(head, rows, columns=None):
        (tmp_path / "synthetic.csv").write_text("\n".join([head, *rows]), encoding="cp932")
        return read_station(as_source(tmp_path / "synthetic.csv", columns))

    return record


def months(form):
    return [
        form.format(y=year, m=m, short=year % 100, v=top - abs(m - 9))
        for year, top in MAXIMA.items()
        for m in range(1, 13)
    ]


@pytest.mark.parametrize(
    ("head", "form"),
    [
        ("年月,最大風速(m/s)", "{y}/{m},{v}"),
        ("年月,最大風速(m/s)", "{y}年{m}月,{v}"),
        ("年,最大風速(m/s)", "{y}-{m},{v}"),
        ("年,月,最大風速(m/s)", "{y},{m},{v}"),
        ("date,wind speed (m/s)", "15.{m}.{y},{v}"),
        ("date,wind speed (m/s)", "{y}{m:02}15,{v}"),
        ("month,wind speed (m/s)", "{y}-{m:02},{v}"),
        ("period,wind speed (m/s)", "{y}/{m},{v}"),
        (",wind speed (m/s)", "{y}-{m:02},{v}"),
    ],
)
def test_months_are_reduced_to_years(read, head, form):
    assert read(head, months(form)).speeds == tuple(MAXIMA.values())


def test_a_part_of_a_year_is_left_out_unless_it_holds_the_record(read):
    assert read("年月,最大風速(m/s)", [*months("{y}/{m},{v}"), "2022/1,9", "2023/1,40"]).speeds == (
        *MAXIMA.values(),
        40,
    )


@pytest.mark.parametrize(("head", "form"), [("speed_m/s,period", "{v},{y}-{m}"), ("month,speed_m/s", "{m},{v}")])
def test_months_without_a_known_year_are_refused(read, head, form):
    with pytest.raises(InputError, match="not one for each year"):
        read(head, months(form))


def test_the_agencys_download_with_its_quality_and_changes_of_site(read):
    head = "ダウンロードした時刻：2026/12/01 10:00:00\n\n,甲,甲,甲,甲,甲\n年" + ",最大風速(m/s)" * 5
    head += "\n,,,風向,風向,\n,,品質情報,,品質情報,均質番号"
    rows = [f"{year},{speed},8,北西,8,1" for year, speed in MAXIMA.items()]
    record = read(head, [*rows, "2022,11.0,4,北,4,2", "2023,,1,,1,2"])
    assert record.speeds == tuple(MAXIMA.values())
    assert any("anemometer changed" in warning for warning in record.warnings)


def test_the_agencys_marks(read):
    rows = [f"{year},{speed}" for year, speed in MAXIMA.items()]
    record = read("年,最大風速(m/s)", [*rows, "2022,///", "2023,×", "2024,--", "2025,12.0 ]", "2026,13.0 )"])
    assert record.speeds == (*MAXIMA.values(), 13)


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        ("max gust speed (m/s)", None),
        ("最大瞬間風速(m/s)", None),
        ("speed (gust, m/s)", None),
        ("Gust", {"speed_m/s": "Gust"}),
    ],
)
def test_gusts_are_not_means(read, header, columns):
    with pytest.raises(InputError, match="10-minute"):
        read(f'year,"{header}"', [f"{year},{speed}" for year, speed in MAXIMA.items()], columns)


def test_a_named_column(read):
    rows = [f"{year},{speed * 3.6}" for year, speed in MAXIMA.items()]
    assert read("Jahr,FX", rows, {"year": "Jahr", "speed (km/h)": "FX"}).speeds == pytest.approx(tuple(MAXIMA.values()))
