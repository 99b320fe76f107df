"""The one place that opens and decodes a user's file."""

import codecs
import re

from designer.core.errors import InputError
from designer.tables.sources import Frame, Source, unlabelled

MAX_FILE_BYTES = 50_000_000

# UTF-32's mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# An apostrophe, a dash, š, œ or ž inside a word: the only Western text that cp932 takes for a common kanji.
_WESTERN_IN_WORD = re.compile(rb"(?<=[A-Za-z]{2})[\x92\x96\x9a\x9c\x9e](?=[A-Za-z])|(?<=\b[OoDdLl])\x92(?=[A-Za-z])")
_JAPANESE_BYTES = re.compile(rb"[\x81-\x9f]|[\xa0-\xff]{3}")
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}")
_ADVICE = "save it as UTF-8 (a table or investigation named on the command line may have --encoding instead)"


def read_bytes(path: Source) -> bytes:
    path = unlabelled(path)
    if isinstance(path, Frame):
        return path.data
    try:
        if path.is_dir():
            raise InputError(f"{path}: is a folder; give a file")
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', None) or error}") from error
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{path}: is larger than the limit of {MAX_FILE_BYTES // 1_000_000} MB")
    return data


def _attempt(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeError:
        return None


def _mostly_utf8(data: bytes) -> bool:
    decoded = data.decode("utf-8", errors="replace")
    broken = decoded.count("\ufffd")
    return len(decoded) - len(decoded.encode("ascii", errors="ignore")) - broken >= 3 * broken


def _detect(data: bytes, path: Source) -> str:
    start = data[:4000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(len(start) / 10, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    if b"\x1b$B" in data and data.isascii():
        return "iso2022_jp"
    if _attempt(data, "utf-8") is not None or _mostly_utf8(data):
        return "utf-8"
    if re.match(rb"(?i)\s*<\?xml[^>]*euc-jp", start) and _attempt(data, "euc_jp") is not None:
        return "euc_jp"
    japanese = _attempt(data, "cp932")
    if japanese is not None and re.search("[\x80\ue000-\uf8ff]", japanese):
        japanese = None
    if japanese is not None and _JAPANESE_BYTES.search(_WESTERN_IN_WORD.sub(b"", data)):
        return "cp932"
    if _attempt(data, "cp1252") is not None and not _NOT_WESTERN.search(data):
        return "cp1252"
    raise InputError(f"{path}: is not text in UTF-8, UTF-16, cp932 or cp1252; {_ADVICE}")


def decode(data: bytes, path: Source, encoding: str | None = None) -> str:
    """`data` as text with plain line ends. A byte-order mark outranks `encoding`."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding) or _detect(data, path)
    try:
        # What Windows saves as Shift_JIS has characters, such as ㎜, that the standard lacks.
        content = data.decode("cp932" if codecs.lookup(encoding).name == "shift_jis" else encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: is not valid {encoding}; {_ADVICE}") from None
    except (LookupError, ValueError):
        raise InputError(f'{path}: "{encoding}" is not a known encoding; try utf-8, cp932 or cp1252') from None
    content = content.replace("\ufeff", "").rstrip("\x1a\0")
    if "\0" in content:
        raise InputError(f"{path}: is not a text file")
    return re.sub(r"\r{1,2}\n|\r", "\n", content)


def read_text(path: Source, *, encoding: str | None = None) -> str:
    """The text of a file in UTF-8, UTF-16, cp932 or cp1252, or in `encoding` where that is given."""
    return decode(read_bytes(path), path, encoding)
