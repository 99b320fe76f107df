"""A project's tables as the user wrote them, before they are validated."""

import copy
import hashlib
import re
import tomllib
import unicodedata
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from designer.core.errors import InputError
from designer.tables.sources import Folder, FolderWithFrames, Frame, is_dataframe
from designer.tables.text import read_bytes

_TYPOGRAPHIC = str.maketrans({"“": '"', "”": '"', "‘": "'", "’": "'", "、": ","})
_FILE_KEYS = (
    ("ground", "file"),
    ("method", "curves"),
    ("search", "catalogue"),
    ("structure", "table"),
    ("wind", "station"),
)


def parse_toml(content: str, path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(content)
    except tomllib.TOMLDecodeError:
        # A Japanese keyboard types full-width spaces, quotes and digits; a word processor curls the quotes.
        content = unicodedata.normalize("NFKC", content).translate(_TYPOGRAPHIC)
    except RecursionError:
        raise InputError(f"{path}: is nested too deeply to be a project file") from None
    try:
        return tomllib.loads(content)
    except tomllib.TOMLDecodeError as error:
        found = re.search(r"line (\d+)", str(error))
        line = content.split("\n")[int(found[1]) - 1].strip()[:120] if found else ""
        hint = ""
        if re.search(r"=\s*[-+]?[\d.]*\s*[A-Za-z]", line.split('"')[0]):
            hint = '\nWords and quantities go in quotes, like "8 mm".'
        elif "\\" in line:
            hint = "\nWrite a path with / and not \\."
        raise InputError(f"{path}: is not valid TOML: {error}\n  {line}{hint}".rstrip()) from None


def with_changes(tables: Mapping[str, Any], changes: Mapping[str, Any], name: str) -> dict[str, Any]:
    """A copy with the value of each dotted key replaced. None removes a key."""
    written = copy.deepcopy(dict(tables))
    for key, value in changes.items():
        *parents, last = key.split(".")
        table: Any = written
        try:
            for parent in parents:
                # Layers and other lists count from 1, as in error messages.
                table = (
                    table[range(-1, len(table))[int(parent)]]
                    if isinstance(table, list)
                    else table.setdefault(parent, {})
                )
            if value is None:
                table.pop(last, None)
            else:
                table[last] = value
        except (ValueError, IndexError, TypeError, AttributeError):
            raise InputError(f"{name}: {key}: is not a key of this project") from None
    return written


def with_frames_named(written: Mapping[str, Any], folder: Folder) -> tuple[Mapping[str, Any], Folder]:
    """A DataFrame in place of a file's name gets a name, by which the folder then finds it."""
    for table, key in _FILE_KEYS:
        if isinstance(block := written.get(table), Mapping) and is_dataframe(block.get(key)):
            frame = Frame.of(block[key], f"{table}.{key} (DataFrame)")
            written, folder = {**written, table: {**block, key: frame.name}}, FolderWithFrames(folder, frame)
    return written, folder


def file_hashes(written: Mapping[str, Any], folder: Folder) -> dict[str, str]:
    """Each file that valid tables name, and the hash of its contents."""
    names = (written.get(table, {}).get(key) for table, key in _FILE_KEYS)
    return {
        name: hashlib.sha256(read_bytes(folder / name)).hexdigest()
        for name in names
        if name and (folder / name).is_file()
    }
