"""Formulas, written as plain text, set as MathML. What does not parse as mathematics stays text.

A symbol is a letter or the name of a Greek one, with an optional subscript after "_". Symbols side by side multiply.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup, escape

_GREEK = {
    "alpha": "α", "gamma": "γ", "delta": "δ", "epsilon": "ε", "theta": "θ", "lambda": "λ", "Lambda": "Λ", "pi": "π",
    "rho": "ρ", "sigma": "σ", "tau": "τ", "phi": "φ", "chi": "χ", "psi": "ψ",
}  # fmt: skip
_FUNCTIONS = ("min", "max", "sqrt", "sum", "abs", "ln", "sin", "cos", "tan", "tanh")
_RELATIONS = ("=", "≤", ">")
_TOKEN = re.compile(r"\s*(\d+(?:\.\d+)?|[A-Za-z]+(?:_[A-Za-z\d]+)?'*|\S)")


class _Node(NamedTuple):
    xml: str
    bare: str = ""  # without its brackets, if it has any

    @property
    def inside(self) -> str:
        return self.bare or self.xml


def symbol(name: str) -> str:
    """Raises ValueError if it is a word."""
    primes = len(name) - len(name.rstrip("'"))
    base, _, lower = name.rstrip("'").partition("_")
    if len(base) > 1 and base not in _GREEK:
        raise ValueError(name)
    letter = f"<mi>{_GREEK.get(base, base)}</mi>"
    letter = f"<msub>{letter}<mtext>{lower}</mtext></msub>" if lower else letter
    return _row(letter, f"<mtext>{'′' * primes}</mtext>") if primes else letter


def _row(*parts: str) -> str:
    return f"<mrow>{''.join(parts)}</mrow>"


def _fenced(inside: str, left: str = "(", right: str = ")") -> str:
    tall = str("<mfrac>" in inside).lower()
    return _row(f'<mo stretchy="{tall}">{left}</mo>', inside, f'<mo stretchy="{tall}">{right}</mo>')


class _Parser:
    """Raises ValueError at anything that is not mathematics."""

    def __init__(self, formula: str) -> None:
        self.tokens, self.symbols = _TOKEN.findall(formula)[::-1], list[str]()

    @property
    def ahead(self) -> str:
        return str(self.tokens[-1]) if self.tokens else ""

    def take(self, *wanted: str) -> str:
        if not self.tokens or (wanted and self.ahead not in wanted):
            raise ValueError(self.ahead)
        return str(self.tokens.pop())

    def whole(self) -> str:
        parts = [self.sum()]
        while self.tokens:
            parts += [f"<mo>{escape(self.take(*_RELATIONS))}</mo>", self.sum()]
        return _row(*parts)

    def sum(self) -> str:
        parts: list[str] = []
        while not parts or self.ahead in ("+", "-", "±"):
            if self.ahead in ("+", "-", "±"):
                parts.append(f"<mo>{self.take().replace('-', '−')}</mo>")
            parts.append(self.product())
        return _row(*parts)

    def product(self) -> str:
        """A slash divides all that stands before it by the one factor after it."""
        factors = [self.power()]
        while self.ahead == "/" or self.ahead == "(" or self.ahead[:1].isalnum():
            if self.ahead != "/":
                factors.append(self.power())
                continue
            self.take()
            above = factors[0].inside if len(factors) == 1 else self._times(factors)
            factors = [_Node(f"<mfrac>{above}{self.power().inside}</mfrac>")]
        return self._times(factors)

    def _times(self, factors: list[_Node]) -> str:
        parts = [factors[0].xml]
        for factor in factors[1:]:
            parts += [
                "<mo>×</mo>" if re.match(r"(<msup>)?<mn>", factor.xml) else '<mspace width="0.17em"></mspace>',
                factor.xml,
            ]
        return _row(*parts)

    def power(self) -> _Node:
        base = self.atom()
        if self.ahead != "^":
            return base
        self.take()
        sign = f"<mo>{self.take().replace('-', '−')}</mo>" if self.ahead == "-" else ""
        return _Node(f"<msup>{base.xml}{_row(sign, self.atom().inside)}</msup>")

    def atom(self) -> _Node:
        token = self.take()
        if token == "(":
            inside = self.sum()
            self.take(")")
            return _Node(_fenced(inside), inside)
        if token[0].isdigit():
            return _Node(f"<mn>{token}</mn>")
        if token in _FUNCTIONS:
            return _Node(self.call(token))
        if not token[0].isascii() or not token[0].isalpha():
            raise ValueError(token)
        xml = symbol(token)
        self.symbols += [token] * (token != "pi")
        return _Node(xml)

    def call(self, name: str) -> str:
        self.take("(")
        arguments = [self.sum()]
        while self.take(",", ")") == ",":
            arguments.append(self.sum())
        inside = _row("<mo>,</mo>".join(arguments))
        if name == "sqrt":
            return f"<msqrt>{inside}</msqrt>"
        if name == "abs":
            return _fenced(inside, "|", "|")
        return _row('<mi mathvariant="normal">Σ</mi>' if name == "sum" else f"<mi>{name}</mi>", _fenced(inside))


def _parsed(clause: str) -> tuple[str, str, list[str]] | None:
    """Any words before a colon, the MathML of the rest, and its symbols."""
    words, colon, formula = clause.rpartition(": ")
    parser = _Parser(formula)
    try:
        return words + colon, parser.whole(), parser.symbols
    except ValueError:
        return None


def as_math(clause: str) -> Markup:
    if (found := _parsed(clause)) is None:
        return escape(clause)
    return escape(found[0]) + Markup(f'<math displaystyle="true">{found[1]}</math>')


def symbols_in(clause: str) -> Iterator[str]:
    yield from found[2] if (found := _parsed(clause)) else ()
