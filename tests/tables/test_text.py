import pytest

from designer.core.errors import InputError
from designer.tables import text
from designer.tables.text import read_text


@pytest.fixture
def file(tmp_path):
    return tmp_path / "file.txt"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp932"])
@pytest.mark.parametrize("word", ["粘土", "北", "A地区", "ｻｲﾄ", "貫入量㎜"])
def test_japanese_text_is_recognised(file, encoding, word):
    file.write_bytes(f"site,n\r\n{word},1\r\n".encode(encoding))
    assert read_text(file) == f"site,n\n{word},1\n"


@pytest.mark.parametrize(
    "word", ["Müller", "Sète", "São João", "King’s Lynn", "l’Isle", "kN/m²", "15°", "Größe", "“A” – B"]
)
def test_western_text_is_not_taken_for_japanese(file, word):
    file.write_bytes(f"site,n\n{word},1\n".encode("cp1252"))
    assert read_text(file) == f"site,n\n{word},1\n"


def test_another_encoding_must_be_named(file):
    file.write_bytes("площадка,1".encode("cp1251"))
    with pytest.raises(InputError, match="--encoding"):
        read_text(file)
    assert read_text(file, encoding="cp1251") == "площадка,1"


@pytest.mark.parametrize("encoding", ["klingon", "base64"])
def test_unknown_encoding(file, encoding):
    file.write_text("a")
    with pytest.raises(InputError, match="not a known encoding"):
        read_text(file, encoding=encoding)


def test_a_stray_byte_in_utf8_is_located(file):
    file.write_bytes("地点,深度\n".encode() + b"\xff,1\n")
    with pytest.raises(InputError, match="line 2"):
        read_text(file)


def test_missing_file_folder_and_size(file, monkeypatch):
    with pytest.raises(InputError, match="no such file"):
        read_text(file)
    with pytest.raises(InputError, match="is a folder"):
        read_text(file.parent)
    monkeypatch.setattr(text, "MAX_FILE_BYTES", 3)
    file.write_text("four")
    with pytest.raises(InputError, match="larger than the limit"):
        read_text(file)
