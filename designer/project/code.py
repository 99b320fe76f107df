"""The `[code]` and `[report]` tables."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from designer.project.fields import Block, Number, one_of, within

CODE_NAMES = ("japan", "us-asd", "us-lrfd", "eurocode")
# ASCE 7 gives these loads at strength level, and takes this much of each as a service load.
US_SERVICE_SHARES = {"wind": 0.6, "snow": 0.7, "quake": 0.7}


class Code(Block):
    name: Annotated[str, one_of(CODE_NAMES)] = "japan"
    approach: Annotated[str, one_of(("DA1", "DA2", "DA3"))] | None = None
    """Of eurocode; left out: DA2."""
    edition: Literal["7-22", "7-16"] | None = None
    """Of ASCE 7, whose snow loads and their factors differ; left out: 7-22."""
    factors: dict[str, Annotated[Number, within(0, 10)]] = Field(default_factory=dict)
    """Any of the code's factors by name, in place of its own."""

    @model_validator(mode="after")
    def _keys_belong_to_the_code(self) -> Self:
        if self.approach and self.name != "eurocode":
            raise ValueError('approach belongs to name = "eurocode"')
        if self.edition and not self.is_american:
            raise ValueError("edition belongs to us-asd and us-lrfd")
        return self

    @property
    def is_american(self) -> bool:
        return self.name.startswith("us-")

    def service_share(self, cause: str) -> float:
        """The service load over a load that is given at this code's own level."""
        old_snow = cause == "snow" and self.edition == "7-16"
        return US_SERVICE_SHARES.get(cause, 1.0) if self.is_american and not old_snow else 1.0


class TitleBlock(Block):
    """What heads the report."""

    client: str | None = None
    location: str | None = None
    reference: str | None = None
    """The number of the job or the document."""
    revision: str | None = None
    date: str | None = None
    prepared_by: str | None = None
    checked_by: str | None = None
