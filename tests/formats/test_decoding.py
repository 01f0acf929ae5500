import pytest

from tmgraft.core.errors import InputError
from tmgraft.core.files import limits
from tmgraft.core.files.decoding import read_lines, read_text
from tmgraft.core.files.sources import CHUNK_BYTES, bytes_source

PAIR = ("Egg", "L’œuf brûlé")


def lines_of(data):
    return list(read_lines(bytes_source("text", data)))


@pytest.mark.parametrize("declared", ["UTF-8", "UTF-16", "ISO-8859-1", "windows-1252", "us-ascii", "Unicode"])
@pytest.mark.parametrize("actual", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_tmx_is_read_whatever_it_declares(read_pairs, tmx, actual, declared):
    assert read_pairs(tmx(PAIR, declared=declared).encode(actual)) == [PAIR]


@pytest.mark.parametrize("honest", [True, False])
@pytest.mark.parametrize(
    ("language", "text", "encoding"),
    [
        ("pl", "Zażółć gęślą", "cp1250"),
        ("ru", "Открыть файл", "cp1251"),
        ("ja", "ファイルを開く", "shift_jis"),
        ("zh-TW", "開啟檔案", "big5"),
        ("tr", "Işık", "cp1254"),
    ],
)
def test_a_false_declaration_falls_back_on_the_languages_code_page_and_says_so(
    read_pairs, tmx, counts, language, text, encoding, honest
):
    document = tmx(("a", text), declared=encoding if honest else "UTF-8", codes=("en", language))
    assert read_pairs(document.encode(encoding), target=language) == [("a", text)]
    assert bool(counts) != honest


def test_a_stray_western_byte_late_in_a_utf8_file_is_mended(read_pairs, tmx, counts):
    document = tmx(PAIR, ("a" * CHUNK_BYTES, "caf#")).encode().replace(b"#", b"\xe9")
    assert [target for _, target in read_pairs(document)] == [PAIR[1], "café"]
    assert counts.total() == 1


def test_half_a_surrogate_pair_in_utf16_is_repaired(read_pairs, tmx):
    assert read_pairs(tmx(("a\ud83db", "c")).encode("utf-16", "surrogatepass")) == [("a b", "c")]


def test_a_code_page_is_never_guessed_for_text():
    source = bytes_source("notes.txt", "<b>one</b>\ncafé\n".encode("cp1252"))
    with pytest.raises(InputError, match="notes.txt, line 2: .*--encoding"):
        read_text(source)
    assert read_text(source, "cp1252") == "<b>one</b>\ncafé\n"


def test_the_users_encoding_does_not_spoil_a_file_that_is_utf8():
    assert read_text(bytes_source("", "café".encode()), "cp1252") == "café"


@pytest.mark.parametrize("name", ["klingon", "base64"])
def test_an_unknown_encoding_is_refused(name):
    with pytest.raises(InputError, match=f"unknown encoding '{name}'"):
        read_text(bytes_source("", b""), name)


@pytest.mark.parametrize("data", [b"a\n\nb\n", b"a\r\n\r\nb", b"a\r\rb\r", b"a\r\n\r\nb\r\n\x1a"])
def test_line_ends(data):
    assert lines_of(data) == ["a", "", "b"]


def test_only_line_feeds_end_lines():
    assert lines_of("one\rtwo\nthree\u2028four\x0cfive\n".encode()) == ["one\rtwo", "three\u2028four\x0cfive"]


def test_a_character_may_straddle_two_chunks():
    line = "a" * (CHUNK_BYTES - 1) + "é"
    assert lines_of(line.encode()) == [line]


def test_endless_lines_and_binary_files_are_refused():
    with pytest.raises(InputError, match="line 2: over 1,000,000"):
        lines_of(b"a\n" + b"b" * (limits.SEGMENT_CHARACTERS + 1))
    with pytest.raises(InputError, match="is a binary file"):
        lines_of(b"PK\x03\x04workbook")
