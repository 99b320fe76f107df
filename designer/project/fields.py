"""The building blocks of the project file's tables."""

import unicodedata
from collections.abc import Iterable
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, WithJsonSchema

from designer.core.units import Dimension, parse_quantity
from designer.core.wording import spelling_hint


class Block(BaseModel):
    """A table of the project file. Quantities are held in kN, m and degrees; an unknown key is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


def _reads(dimension: Dimension) -> BeforeValidator:
    return BeforeValidator(lambda written: parse_quantity(written, dimension))


def _schema(dimension: Dimension) -> WithJsonSchema:
    return WithJsonSchema({"type": "string", "pattern": r"^\s*[-+]?[\d.]+.*[^\d\s.]", "examples": [dimension.example]})


def within(low: float, high: float, unit: str = "", *, above: bool = False) -> AfterValidator:
    """Limits in the internal unit. They are wide: a value outside them is impossible or a slip of units."""

    def validate(value: float) -> float:
        if low == 0 and (value < 0 or (above and value == 0)):
            raise ValueError("must be greater than zero" if above else "cannot be negative")
        if not low <= value <= high:
            hint = "; is the unit right?" if unit else ""
            raise ValueError(f"{f'{value:g} {unit}'.strip()} is outside {low:g} to {f'{high:g} {unit}'.strip()}{hint}")
        return value

    return AfterValidator(validate)


def _number(written: Any) -> Any:
    if isinstance(written, bool):
        raise ValueError("must be a number")
    return unicodedata.normalize("NFKC", written) if isinstance(written, str) else written


Length = Annotated[float, _reads(Dimension.LENGTH), _schema(Dimension.LENGTH)]
Area = Annotated[float, _reads(Dimension.AREA), _schema(Dimension.AREA)]
Force = Annotated[float, _reads(Dimension.FORCE), _schema(Dimension.FORCE)]
Moment = Annotated[float, _reads(Dimension.MOMENT), _schema(Dimension.MOMENT)]
Pressure = Annotated[float, _reads(Dimension.PRESSURE), _schema(Dimension.PRESSURE)]
UnitWeight = Annotated[float, _reads(Dimension.UNIT_WEIGHT), _schema(Dimension.UNIT_WEIGHT)]
Density = Annotated[float, _reads(Dimension.DENSITY), _schema(Dimension.DENSITY)]
Speed = Annotated[float, _reads(Dimension.SPEED), _schema(Dimension.SPEED)]
Angle = Annotated[float, _reads(Dimension.ANGLE), _schema(Dimension.ANGLE)]
Number = Annotated[float, BeforeValidator(_number)]
Fraction = Annotated[Number, Field(ge=0, le=1)]


def one_of(names: Iterable[str]) -> BeforeValidator:
    """A word from a list, in any letter case or width."""
    options = {name.casefold(): name for name in names}

    def choose(written: Any) -> str:
        word = unicodedata.normalize("NFKC", str(written)).strip().casefold()
        if word not in options:
            raise ValueError(f'"{written}" is not known; {spelling_hint(word, options.values())}')
        return options[word]

    return BeforeValidator(choose, json_schema_input_type=Literal[tuple(options.values())])
