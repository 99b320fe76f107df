import pytest
from pytest import approx

from designer.core.errors import InputError
from designer.project.catalogues import CatalogueEntry, find_section, load_catalogue

INCH = 0.0254


def test_jis_tubes(tmp_path):
    tubes = {entry.name: entry for entry in load_catalogue("JIS-G3444", tmp_path)}
    assert tubes["114.3x4.5"].section().inertia == approx(234e-8, rel=2e-3)
    assert tubes["114.3x4.5"].confirmed and not tubes["1016x22"].confirmed
    assert tubes["76.3x3.2"].section(blade=0.2).shaft_perimeter == approx(0.6283, rel=1e-4)


def test_w_shapes_weigh_what_their_names_say(tmp_path):
    assert [len(load_catalogue(name, tmp_path)) for name in ("w6", "w8", "astm-w")] == [7, 6, 13]
    for entry in load_catalogue("astm-w", tmp_path):
        assert entry.section().mass_per_metre / 1.48816 == approx(float(entry.name.split("x")[1]), rel=0.02)


def test_w_shapes_keep_their_published_properties_until_they_corrode():
    entry = find_section("w6 × 9")
    strong, weak = entry.section(), entry.section(weak_axis=True)
    assert (strong.inertia / INCH**4, weak.section_modulus / INCH**3) == approx((16.4, 1.11))
    # Plates of 2.634 in2, less 0.01 in from a 27.22 in outline.
    assert entry.section(corrosion=0.01 * INCH).area / INCH**2 == approx(2.68 * (1 - 0.2718 / 2.634), rel=1e-3)


def test_an_unknown_name_gets_suggestions(tmp_path):
    with pytest.raises(InputError, match=r"nearest are .*W6x9"):
        find_section("W6x7")
    with pytest.raises(InputError, match="jis-g3444"):
        load_catalogue("jis", tmp_path)


def test_own_catalogue_mixes_shapes_and_built_in_names(tmp_path):
    (tmp_path / "stock.csv").write_text(
        "name,diameter_mm,thickness_mm,blade_mm,depth_mm,flange_width_mm,lip_mm,price\n"
        ",114.3,4.5,,,,,30\nS76,76,3,96,,,,25\nC,,2.3,,100,50,20,12\nW6x9,,,,,,,28\n"
    )
    assert [(entry.name, entry.shape, entry.price_per_metre) for entry in load_catalogue("stock.csv", tmp_path)] == [
        ("114.3x4.5", "tube", 30),
        ("S76", "screw", 25),
        ("C", "channel", 12),
        ("W6x9", "h", 28),
    ]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("diameter_mm,thickness_mm,price\n100,4,30\n120,4,\n", "row 3.*price"),
        ("diameter_mm,thickness_mm,price (USD/kg)\n100,4,3\n", "one metre"),
        ("diameter_mm,thickness_mm\n100,60\n", "row 2.*half the diameter"),
        ("diameter_mm,thickness_mm\n100,\n", "tube needs diameter, thickness"),
        ("diameter_m,thickness_m\n100,4\n", "is the unit right"),
        ("diameter_mm,thickness_mm\n100,4\n100,4\n", "twice"),
        ("shape,diameter_mm\nsquare,100\n", "not one of"),
    ],
)
def test_bad_catalogues_are_refused(tmp_path, table, cause):
    (tmp_path / "stock.csv").write_text(table)
    with pytest.raises(InputError, match=cause):
        load_catalogue("stock.csv", tmp_path)


def test_an_entry_without_a_name_is_named_by_its_sizes():
    assert CatalogueEntry(name="", shape="tube", sizes=(0.1143, 0.0045)).section().name == "114.3x4.5"
