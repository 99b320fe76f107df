"""What any kind of calibration saves: ArviZ's groups of arrays, with a kind and a checksum."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib.metadata import version
from typing import Any, NamedTuple

from numpy.typing import NDArray

PROGRAM = "pile-designer"
DRAW_DIMS = ("chain", "draw")


class Variable(NamedTuple):
    """Numbers, flags or text. A variable named after its one dimension is that dimension's coordinate."""

    dims: tuple[str, ...]
    values: NDArray[Any]


@dataclass(frozen=True, kw_only=True)
class Container:
    kind: str  # "load-tests", "backfill"
    format: int = 1
    seed: int
    metadata: Mapping[str, Any]  # plain JSON values
    groups: Mapping[str, Mapping[str, Variable]]  # by ArviZ's names: posterior, sample_stats, observed_data, ...
    version: str = field(default_factory=lambda: version(PROGRAM))

    def fingerprint(self) -> str:
        """A checksum of the contents, the same before writing and after reading."""
        digest = hashlib.sha256(json.dumps([self.kind, self.seed, self.metadata], sort_keys=True).encode())
        for group, variables in sorted(self.groups.items()):
            for name, (dims, values) in sorted(variables.items()):
                if values.dtype.kind == "i" and dims == (name,):
                    continue  # plain numbering, which writing adds
                digest.update(json.dumps([group, name, dims, values.shape]).encode())
                is_text = values.dtype.kind in "UO"
                digest.update(json.dumps(values.tolist()).encode() if is_text else values.astype("<f8").tobytes())
        return digest.hexdigest()
