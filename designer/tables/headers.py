"""Which column a header names, and in what unit."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache

from designer.core.units import Dimension, unit_factor
from designer.tables.columns import Column

_LONGEST_HEADER = 120
_BRACKETED = re.compile(r"(.*?)[\s_]*[(\[{<【〔]([^(\[{<【〔]*)[)\]}>】〕]")
_SEPARATORS = " _,/:-."
# Words after a name that do not change what a text column holds.
_LABELS = ("name", "id", "no", "number", "名", "名称", "番号")
# Ordinary headers that are one letter away from a column's name.
_NOT_MISSPELT = {"model", "size", "side", "note", "notes", "date", "time", "weight", "height", "code"}


@dataclass(frozen=True, kw_only=True)
class Header:
    written: str
    name: str  # without the unit
    unit: str  # "" where there is none


@dataclass(frozen=True, kw_only=True)
class Match:
    column: Column
    unit: str
    rank: int  # -1: named by the user; 0: the column's own name; 1: an alias; 2: a name, and then not its unit


def plain(written: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", written).split())


@lru_cache(maxsize=65536)
def key(written: str) -> str:
    """What is left of a name without its case, width, spaces and punctuation. The point in 1.5 stays."""
    return re.sub(r"(?!(?<=\d)\.\d)[\W_]", "", plain(written).casefold())


@lru_cache(maxsize=4096)
def factor(unit: str, dimension: Dimension) -> float:
    """`unit_factor`, for the further spellings of headers: kN_m2, kn_per_m, MPA, GL-m, m bgl."""
    bare = re.sub(r"(?i)^(?:G\.?L\.?\s*-?|in )\s*|\s*(?:bgl|bgs)$", "", plain(unit))
    bare = re.sub(r"(?i)[_ ]per[_ ]", "/", re.sub(r"^(?:mpa|MPA)$", "MPa", bare))
    bare = re.sub(r"(?i)^mm$|degrees?|inch(?:es)?|met(?:re|er)s?|feet", lambda word: word[0].lower(), bare)
    for spelling in (bare, bare.replace("_", "*"), bare.replace("_", "/"), re.sub(r"(?i)^k[ _](?=n|pa)", "k", bare)):
        with suppress(ValueError):
            return unit_factor(spelling, dimension)
    return unit_factor(unit, dimension)


@lru_cache(maxsize=4096)
def is_unit(unit: str, dimension: Dimension | None = None) -> bool:
    if not 0 < len(unit) <= 20 or unit[0].isdigit():
        return False
    # Its own dimension comes first, as that needs no pint.
    for candidate in [dimension] if dimension else sorted(Dimension, key=lambda each: each.unit != unit):
        with suppress(ValueError):
            return bool(factor(unit, candidate))
    return False


def is_gradient(unit: str, kind: object) -> bool:
    """A slope in per cent, which no factor turns into degrees."""
    return unit == "%" and kind is Dimension.ANGLE


def split_header(written: str) -> Header:
    """A header's name and unit, where no column is known in advance."""
    header = plain(written)[:_LONGEST_HEADER]
    if (found := _BRACKETED.fullmatch(header)) and found[1]:
        return Header(written=written, name=found[1], unit=found[2].strip())
    for gap in re.finditer(r"[ _,/]+|(?<=[^\x00-\x7f])(?=[A-Za-z])", header):
        # "1.5 m" names a depth, and says nothing of the unit of the readings there.
        if header[: gap.start()].strip("0123456789.,+-") and is_unit(header[gap.end() :]):
            return Header(written=written, name=header[: gap.start()], unit=header[gap.end() :])
    return Header(written=written, name=header, unit="")


def _readings(header: str) -> Iterable[tuple[str, str, bool]]:
    """Each way to cut a header: (name, what follows, whether that is marked off as a unit would be)."""
    if found := _BRACKETED.fullmatch(header):
        # What is in brackets may be part of a name: 半回転数(Nsw) is not 半回転数.
        if whole := bool(key(found[2])) and not is_unit(found[2].strip()):
            yield header, "", False
        yield found[1], found[2].strip(), True
        if not whole:
            yield header, "", False
        return
    yield header, "", False
    for cut in range(len(header) - 1, 0, -1):
        name, rest = header[:cut], header[cut:]
        if name[-1] in _SEPARATORS:
            continue
        if rest[0] in _SEPARATORS:
            yield name, rest.strip(_SEPARATORS), True
        elif name[-1].isascii() != rest[0].isascii() or rest.startswith(("kN", "kPa")):
            yield name, rest, False


class Matcher:
    """Finds the column that a header names. `labels` are the user's own pairs of a name and a header."""

    def __init__(self, columns: Sequence[Column], labels: Iterable[tuple[str, str]] = ()) -> None:
        self._labels = {key(header): name for name, header in labels}
        self._names: dict[str, tuple[Column, int]] = {}
        for column in columns:
            self._names.setdefault(key(column.name), (column, 0))
        for column in columns:
            for alias in column.aliases:
                self._names.setdefault(key(alias), (column, 1))
        for name, (column, _) in list(self._names.items()):
            for label in _LABELS if column.kind == "text" else ():
                self._names.setdefault(name + label, (column, 1))
        self._names.pop("", None)
        self._exact = {column.name: column for column in columns}

    def _named(self, name: str) -> tuple[Column, int] | None:
        if found := self._names.get(key(name)):
            return found
        # Two names of one column: 荷重/Load, 半回転数 Na.
        both = key(name)
        for cut in range(1, len(both)):
            first, second = self._names.get(both[:cut]), self._names.get(both[cut:])
            if first and second and first[0] is second[0]:
                return first[0], 1
        # A Japanese name and its symbol: 荷重 P. N and m would be units.
        symbol = re.fullmatch(r"(.*[^\x00-\x7f]) ?([A-Za-zα-ω])", name)
        found = self._names.get(key(symbol[1])) if symbol and not is_unit(symbol[2]) else None
        return (found[0], 1) if found else None

    def label(self, written: str) -> str | None:
        """The name that the user gave this header, with or without its unit."""
        if not (self._labels and written):
            return None
        return self._labels.get(key(written)) or self._labels.get(key(split_header(written).name))

    def match(self, written: str) -> Match | None:
        if (name := self.label(written)) is None:
            return self.guess(written)
        found = self.guess(name)
        return found and Match(column=found.column, unit=found.unit or split_header(written).unit, rank=-1)

    def guess(self, written: str) -> Match | None:
        header = plain(written)
        if column := self._exact.get(written):
            return Match(column=column, unit=split_header(written).unit, rank=0)
        if len(header) > _LONGEST_HEADER:
            return None
        doubtful = None
        for name, rest, marked in _readings(header.rstrip("*?: ")):
            if not (found := self._named(name)):
                continue
            column, rank = found
            if not isinstance(column.kind, Dimension):
                if not rest or rest in ("%", "回") or _BRACKETED.fullmatch(header):
                    return Match(column=column, unit=rest or "%" * header.endswith("%"), rank=rank)
            elif not rest:
                own = split_header(column.name).unit
                per_cent = "%" * is_gradient(header[-1], column.kind)
                return Match(
                    column=column, unit=own if rank == 0 and is_unit(own, column.kind) else per_cent, rank=rank
                )
            elif is_unit(rest, column.kind) or is_gradient(rest, column.kind):
                return Match(column=column, unit=rest, rank=rank)
            elif marked and (_BRACKETED.fullmatch(header) or re.fullmatch(r"[^\s_]+", rest)):
                doubtful = doubtful or Match(column=column, unit=rest, rank=2)
        return doubtful


def resembled(written: str, columns: Iterable[Column], cutoff: float) -> Column | None:
    """The column whose name a header comes close to."""
    name = key(split_header(written).name)
    names = {key(spelling): column for column in columns for spelling in (*column.aliases, column.name)}
    # Numbered columns (gauge1, gauge2) are alike without being misspelt.
    names = {other: column for other, column in names.items() if re.findall(r"\d", other) == re.findall(r"\d", name)}
    if name in _NOT_MISSPELT or len(name) < 3:
        return None
    swapped = [other for other in names if len(other) > 3 and sorted(other) == sorted(name)]
    close = swapped or get_close_matches(name, names, n=1, cutoff=cutoff)
    return names[close[0]] if close else None
