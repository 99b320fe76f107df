"""What every result has in common."""

import html
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas

JSON_FORMAT = 1
DEFAULT_SEED = 1
_ROWS_SHOWN = 60


class Tabular:
    """Something with a main table, which a notebook displays."""

    def rows(self) -> Iterable[Mapping[str, Any]]:
        """The table, with headers that end in their unit."""
        raise NotImplementedError

    def remarks(self) -> Iterable[str]:
        """What nobody should read the table without."""
        return ()

    def to_frame(self) -> "pandas.DataFrame":
        """The main table. What is infinite stays so, and what is not known is missing."""
        import pandas  # half a second, which no command should wait for

        return pandas.DataFrame([{key: _cell(value) for key, value in row.items()} for row in self.rows()])

    def _repr_html_(self) -> str:
        table = self.to_frame().to_html(index=False, na_rep="", max_rows=_ROWS_SHOWN, float_format="{:.4g}".format)
        return table + "".join(f"<p>{html.escape(remark)}</p>" for remark in self.remarks())

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text("\n".join([self.to_frame().to_string(index=False, max_rows=_ROWS_SHOWN), *self.remarks()]))


def _cell(value: Any) -> Any:
    if isinstance(value, float) and not math.isfinite(value):
        return value
    return math.nan if value is None else plain(value)


@dataclass(frozen=True, kw_only=True)
class Result(Tabular):
    """The answer of one command. Attributes are in kN and m; the keys of `to_json` end in their unit."""

    warnings: tuple[str, ...] = ()

    def contents(self) -> dict[str, Any]:
        """The keys particular to this result."""
        raise NotImplementedError

    def remarks(self) -> Iterable[str]:
        verdicts = {True: ["Passes."], False: ["FAILS."]}.get(getattr(self, "passed", None), [])  # type: ignore[arg-type]
        return [*verdicts, *(f"Warning: {warning}" for warning in self.warnings)]

    def to_json(self) -> dict[str, Any]:
        """The document that `--json` prints: plain values only, with null for what is not finite."""
        return plain({"format": JSON_FORMAT, **self.contents(), "warnings": self.warnings})


def plain(value: Any) -> Any:
    """`value` in the types that JSON has."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float):
        # Twelve digits hide the binary noise of unit conversion (216.29999999999998 mm).
        return float(f"{value:.12g}") if math.isfinite(value) else None
    return str(value) if isinstance(value, str) else value
