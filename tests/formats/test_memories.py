import gzip
import json
from collections import Counter

import pytest
from formats.workbooks import zipped

from tmgraft.cli.main import main
from tmgraft.core.errors import InputError
from tmgraft.core.files import limits
from tmgraft.formats.memories import read_memories


def pairs_in(*paths):
    return [(unit.source.text, unit.target.text) for unit in read_memories(paths, "en", "fr", Counter())]


def test_a_folder_gives_every_memory_inside_in_name_order(tmp_path, tmx):
    (tmp_path / "b").mkdir()
    (tmp_path / "a.TMX.gz").write_bytes(gzip.compress(tmx(("1", "un")).encode()))
    members = {"z.tmx": tmx(("3", "trois")), "y.tsv": "2\tdeux\n", "__MACOSX/._z.tmx": "junk", "README": "no"}
    (tmp_path / "b/c.zip").write_bytes(zipped(members))
    (tmp_path / "notes.md").write_text("not a memory")
    assert pairs_in(tmp_path) == [("1", "un"), ("2", "deux"), ("3", "trois")]


@pytest.mark.parametrize(
    ("name", "pack"), [("a.tmx.gz", gzip.compress), ("a.zip", lambda data: zipped({"a.tmx": data}))]
)
def test_archives_that_are_cut_short_or_expand_too_far_are_refused(read, tmx, monkeypatch, name, pack):
    with pytest.raises(InputError, match=f"Cannot unpack .*{name}"):
        read(pack(tmx(("a", "b")).encode())[:-25], name)
    monkeypatch.setattr(limits, "FREE_EXPANSION_BYTES", 1000)
    with pytest.raises(InputError, match="expands to over 500 times"):
        read(pack(tmx(("a" * 900_000, "b")).encode()), name)


def test_missing_and_empty_inputs_are_named(tmp_path, read):
    with pytest.raises(InputError, match="gone.tmx does not exist"):
        pairs_in(tmp_path / "gone.tmx")
    with pytest.raises(InputError, match="holds no memory"):
        pairs_in(tmp_path)
    with pytest.raises(InputError, match="memory.tmx is not TMX or XLIFF: it is empty"):
        read("")


def test_parallel_text_is_paired_by_line_and_its_names_give_the_direction(tmp_path):
    english, french = tmp_path / "a.en", tmp_path / "a.fr"
    english.write_bytes("one\u2028two\n\nthree\n".encode())
    french.write_bytes("un\r\nrien\r\ntrois".encode("utf-16"))
    assert pairs_in(english, french) == pairs_in(french, english) == [("one\u2028two", "un"), ("three", "trois")]
    french.write_text("un\n")
    with pytest.raises(InputError, match="a.fr ends before line 3 of .*a.en"):
        pairs_in(english, french)
    with pytest.raises(InputError, match="Give its line-by-line translation"):
        pairs_in(english)


def test_extract_prints_one_line_a_pair_and_counts_on_standard_error(tmp_path, tmx, capsys):
    path = tmp_path / "a.tmx"
    path.write_text(tmx(("one&#13;two", "<ph>{1}</ph>x"), ("three&#x2028;four", "y"), ("alone", "")))
    assert main(["extract", str(path), "--source", "en", "--target", "fr"]) == 0
    output = capsys.readouterr()
    first, second = map(json.loads, output.out.splitlines())
    assert (first["source"], second["source"]) == ("one\rtwo", "three\u2028four")
    assert (first["source_tags"], first["target_tags"][0]["code"]) == ([], "{1}")
    assert output.err == "pairs read: 2\nunits skipped for having no text on one side: 1\n"
