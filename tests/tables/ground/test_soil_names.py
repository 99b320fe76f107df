import pytest

from designer.tables.ground.soil_names import classify

CLEAR = {
    "sand": [
        "シルト質砂",
        "礫混じり砂質土",
        "細砂（シルト混じり）",
        "ｼﾙﾄ混り砂",
        "まさ土",
        "SM",
        "Silty sand with gravel",
        "Loose clayey SAND and fine GRAVEL",
        "SILTY SAND",
        "砂質",
    ],
    "gravel": [
        "砂礫",
        "玉石混じり砂礫",
        "礫質土",
        "GW-GM",
        "sandy gravel",
        "Dense sandstone GRAVEL",
        "sandstone gravel",
    ],
    "clay": [
        "砂質シルト",
        "礫混り粘土",
        "関東ローム",
        "火山灰質粘性土",
        "CL",
        "Stiff sandy CLAY. Frequent MUDSTONE bands.",
        "Firm CLAY (WEATHERED LONDON CLAY)",
        "Stiff CLAY with infilled fissures",
    ],
    "rock": ["砂岩", "凝灰角礫岩", "シルト岩", "軟岩", "Weak grey MUDSTONE", "rock"],
}


@pytest.mark.parametrize(("name", "soil"), [(name, soil) for soil, names in CLEAR.items() for name in names])
def test_clear_names(name, soil):
    found = classify(name)
    assert (found.soil, found.guessed, found.caution) == (soil, False, None)


@pytest.mark.parametrize(
    ("name", "soil", "guessed", "caution"),
    [
        ("埋土（砂）", "sand", False, "fill"),
        ("盛土（礫混じり粘土）", "clay", False, "fill"),
        ("盛土", "sand", True, "fill"),
        ("MADE GROUND: crushed sandstone", "gravel", True, "fill"),
        ("Firm CLAY with brick. (MADE GROUND)", "clay", False, "fill"),
        ("腐植土", "clay", True, "organic"),
        ("有機質シルト", "clay", False, "organic"),
        ("Dark brown clayey PEAT", "clay", True, "organic"),
        ("Pt", "clay", True, "organic"),
        ("砂・シルト互層", "clay", True, None),
        ("砂岩泥岩互層", "rock", False, None),
        ("シルト砂互層", "clay", True, None),
        ("強風化花崗岩", "rock", True, None),
        ("風化花崗岩（まさ土）", "sand", True, None),
        ("崩積土", "sand", True, None),
        ("岩ずり", "gravel", True, "fill"),
        ("Crushed rock", "gravel", True, "fill"),
        ("Rock fill", "gravel", True, "fill"),
        ("Loose sandstone fragments", "gravel", True, None),
        ("Weak MUDSTONE recovered as angular gravel", "gravel", True, None),
        ("Structureless CHALK", "gravel", True, None),
        ("花崗岩起源の崩積土", "sand", True, None),
        ("岩混じり土", "sand", True, None),
        ("Colluvium derived from sandstone", "sand", True, None),
        ("Weak, occasionally red, completely decomposed GRANITE. (Silty fine sand)", "sand", True, None),
        ("Completely decomposed TUFF. (Firm sandy SILT)", "clay", True, None),
        ("Strong LIMESTONE with shell fragments", "rock", False, None),
        ("Coal ash", "sand", True, "fill"),
        ("Colliery shale", "gravel", True, "fill"),
        ("Slate waste", "gravel", True, "fill"),
        ("Mine waste (shale)", "gravel", True, "fill"),
        ("Limestone screenings", "gravel", True, "fill"),
        ("Granite dust", "sand", True, None),
        ("Rock flour", "clay", True, None),
        ("Soft SILTSTONE-derived clay", "clay", True, None),
        ("MUDSTONE weathered to a stiff clay", "clay", True, None),
        ("粘土化した泥岩", "clay", True, None),
        ("Strong coarse ash crystal TUFF", "rock", False, None),
        ("Slightly weathered to fresh GRANITE", "rock", True, None),
        ("", "sand", True, None),
    ],
)
def test_guesses_and_poor_ground_are_marked(name, soil, guessed, caution):
    found = classify(name)
    assert (found.soil, found.guessed, found.caution) == (soil, guessed, caution)
