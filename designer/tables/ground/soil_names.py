"""The class of a soil from its Japanese or English name."""

import re
from dataclasses import dataclass
from typing import Literal

from designer.tables.headers import plain
from pile_models.ground.strata import Soil

# Sand has the lower shaft friction for a given N.
UNKNOWN_SOIL: Soil = "sand"


@dataclass(frozen=True, kw_only=True)
class SoilClass:
    soil: Soil
    guessed: bool
    caution: Literal["fill", "organic"] | None


def _words(**patterns: str) -> str:
    return "|".join(f"(?P<{group}>{pattern})" for group, pattern in patterns.items())


# A group that ends in an underscore is a name that only suggests its class.
_JAPANESE = re.compile(
    _words(
        gravel_="岩[塊砕片屑]|ずり|ズリ|崖錐|土石流|スコリア|軽石|ガラ|捨て?石|[割栗]石",
        rock="岩|チャート|ホルンフェルス",
        gravel="礫|れき|レキ|砂利|玉石|転石|砕石",
        sand_="崩[積壊]土|崩土|[混交]じ?り土|まじり土|土砂|残積土|風化土",
        sand="砂|まさ|マサ|しらす|シラス",
        clay="粘土|粘性|シルト|ローム",
        clay_="土丹|泥炭|ピート|腐[植食]|有機質土|黒[ボぼ泥]|表土|耕作?土|火山灰|ヘドロ",
    )
)
_ENGLISH = re.compile(
    r"(?i)\b(?:"
    + _words(
        rock="(?:sand|silt|mud|clay|lime|iron|grit)stone|(?:bed)?rock|shale|granite|basalt|slate|schist|gneiss|tuff"
        "|andesite|dolerite|dolomite|conglomerate|breccia|coal",
        rock_="chalk",
        gravel="gravel|cobble|boulder",
        gravel_="hardcore|rubble|ballast|concrete|scree|talus|rock ?fill|rip-?rap|aggregate",
        sand_="colluvium|residual soil|saprolite",
        sand="sand",
        clay="clay|silt|loam|cohesive",
        clay_="peat|top ?soil|marl|till|mud|organic soil|muck",
    )
    + r")s?\b"
)
_JAPANESE_MODIFIER = re.compile(
    r"(?:礫|砂|シルト|粘土|玉石|転石|岩片|火山灰|腐植[土物]?)(?:質(?!土|$)|[混交]じ?り|まじり|混入)"
)
_SYMBOL = re.compile(r"(?:([GS])[WPMCFGS]|([CM])[LH]|(O[LH]|P[Tt]))(?:[-/][A-Z]{1,2})?")
_FILL = re.compile(
    r"[盛埋客]め?り?土|埋め?[戻立]|造成|改良土|廃棄物|ずり|ズリ|捨て?石|[ガが][レれ][キき]|瓦礫|ガラ(?!ス)|舗装|アスファルト|コンクリート|路盤|砕石"
    r"|(?i:\bmade[ -]?gr?ound|\b(?:back|land)?fill\b|\bhardcore"
    r"|\brubble|\basphalt|\btarmac|\bconcrete|\bembankment|\bspoil\b|\brockfill|\bcrushed"
    r"|\b(?:colliery|minestone|waste|tailings|slag|clinker|cinders?|screenings|scalpings|PFA|burnt shale"
    r"|(?:coal|fly|fuel|bottom) ash|(?:mine|quarry|slate|shale) (?:run|dump|tip|dust|fines|discard))\b)"
    r"|ボタ|鉱[さ滓]|スラグ|石炭灰|残土"
)
_ORGANIC = re.compile(
    r"泥炭|ピート|腐[植食]|有機|黒[ボぼ泥]|表土|耕作?土|ヘドロ|(?i:\bpeat|\borganic|\btop ?soil)|^(?:O[LH]|P[Tt])$"
)
_BROKEN_DOWN = re.compile(r"風化|破砕|(?i:weathered|decomposed)")
# Pieces of rock, and rock that has turned to soil, are not rock.
_IN_PIECES = re.compile(
    r"岩[塊砕片屑]|砕石|ずり|ズリ|崖錐|礫状|(?i:\b(?:crushed|fragments?|pieces|chippings|clasts|debris|scree|talus|spoil|loose"
    r"|structureless|non[- ]intact|chips|grit|shingle|blocks of|broken|recovered as|gravel[- ]sized?)\b)"
)
_TURNED_TO_SOIL = re.compile(
    r"崩[積壊]|崩土|起源|由来|[混交]じ?り土|まじり土|土状|砂状|風化土|粘土化|岩粉"
    r"|(?i:\b(?:derived|reworked|(?:weathered|degraded|decomposed|altered|softened) (?:in)?to\b.*\b(?:clay|silt|sand)\b"
    r"|gouge|(?:flour|dust|powder|fines|residue|soil)\b|ash\b(?!.*tuff)|colluvi|saprolit"
    r"|completely (?:to highly )?(?:weathered|decomposed)|C[DW][GVT]\b))"
)
_SOFTEST_FIRST: tuple[Soil, ...] = ("clay", "sand", "gravel", "rock")


def _japanese(name: str) -> list[str]:
    """The principal soil comes last: シルト質砂 is a sand. Brackets count only where nothing outside them does."""
    bare = _JAPANESE_MODIFIER.sub("", name)
    if "互層" in bare:
        return [str(word.lastgroup) for word in _JAPANESE.finditer(re.sub(r"(?:砂|礫|シルト|粘土)岩", "岩", bare))]
    if "岩" in bare and re.search("まさ|マサ|真砂|土砂", bare):
        return ["sand_"]  # rock that has decayed to soil
    for part in (re.sub(r"\([^()]*\)", "", bare), bare):
        members = [
            [word.lastgroup for word in _JAPANESE.finditer(member)] for member in re.split("[・、,/~〜と]", part)
        ]
        if found := [str(groups[-1]) for groups in members if groups]:
            return found
    return []


def _english(name: str) -> list[str]:
    """The principal soil is in capitals (BS 5930), or else is the first named: "silty sand with gravel"."""
    clause = re.split(r"(?i)\.\s|\bwith\b", name)[0]
    for part in (clause, name):
        words = list(_ENGLISH.finditer(part))
        words = [word for word in words if word[0].isupper()] or words
        # In "sandstone gravel" the first word only describes the second.
        words = [word for word in words if not (part[word.end() :][:1] == " " and _ENGLISH.match(part, word.end() + 1))]
        if words:
            return [str(word.lastgroup) for word in words]
    return []


def _symbol(name: str) -> list[str]:
    """A group symbol of the Unified Soil Classification System."""
    found = _SYMBOL.fullmatch(name)
    return [{"G": "gravel", "S": "sand"}.get(found[1], "clay" if found[2] else "clay_")] if found else []


def _remains_of_rock(name: str) -> list[str]:
    """The soil that a name has made of its rock, if any. What follows "with" or a full stop is detail."""
    rock = next((word.end() for word in _ENGLISH.finditer(name) if word.lastgroup in ("rock", "rock_")), 0)
    first = name[:rock] + re.split(r"\.\s+(?![\s(])|(?i:\bwith\b|\blocally\b|\boccasional)", name[rock:])[0]
    if _TURNED_TO_SOIL.search(first):
        soils = [word for word in _ENGLISH.finditer(first) if word.lastgroup in ("clay", "sand", "gravel")]
        described = [word.lastgroup for word in [word for word in soils if word[0].isupper()] or soils]
        if re.search("粘土化|岩粉|(?i:flour|gouge)", first):
            return ["clay_"]
        return [f"{next((soil for soil in described if soil in ('clay', 'gravel')), 'sand')}_"]
    return ["gravel_"] if _IN_PIECES.search(first) else []


def classify(name: str, *, fill: bool = False) -> SoilClass:
    """Silt counts as clay. Of several soils named together the finest is taken."""
    name = plain(name)[:2000]
    groups = _japanese(name) or _symbol(name) or _english(name)
    if groups and all(group.startswith("rock") for group in groups):
        groups = _remains_of_rock(name) or groups
    named = {group.rstrip("_") for group in groups}
    soil = next((soil for soil in _SOFTEST_FIRST if soil in named), UNKNOWN_SOIL)
    clear = len(named) == 1 or named == {"sand", "gravel"}
    hinted = all(group.endswith("_") for group in groups)
    guessed = not clear or hinted or (soil == "rock" and bool(_BROKEN_DOWN.search(name)))
    if fill or _FILL.search(name):
        # Fill made of broken rock is not rock.
        return SoilClass(soil="gravel" if soil == "rock" else soil, guessed=guessed or soil == "rock", caution="fill")
    return SoilClass(soil=soil, guessed=guessed, caution="organic" if _ORGANIC.search(name) else None)
