"""Which program made a saved answer."""

import hashlib
import json
from functools import cache
from importlib.resources import files
from pathlib import Path


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


@cache
def program_fingerprint() -> str:
    """A hash of the code and data that answers come from. A default can change while the version number does not."""
    sources = {}
    for package in ("designer", "pile_models"):
        root = Path(str(files(package)))
        for path in (*root.rglob("*.py"), *root.rglob("*.csv")):
            if (name := path.relative_to(root)).parts[0] not in ("cli", "report"):
                sources[f"{package}/{name.as_posix()}"] = path.read_text(encoding="utf-8")
    return digest(sources)
