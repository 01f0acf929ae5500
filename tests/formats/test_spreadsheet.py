import random
from collections import Counter
from contextlib import suppress
from datetime import date

import pytest
from formats.workbooks import edited, ods, xlsx, zipped

from tmgraft.core.errors import InputError
from tmgraft.formats.memories import read_memories

TEA = [["en", "fr"], ["tea", "thé"]]
PRICES = [["Job", "Words"], ["Manual", 1200], ["Menus", 300]]


@pytest.fixture(params=[xlsx, ods])
def workbook(request):
    return request.param


@pytest.fixture
def name(workbook):
    return f"a.{workbook.__name__}"


def test_a_sheet_as_people_lay_it_out(read_pairs, terms, workbook, name):
    rows = [[], ["", "Our terms"], [], ["", "id", "French", "en-GB"], ["", 1, " thé ", "tea", "ask Ann"], []]
    rows += [["", 2, "", "mug"], ["", 3, "a\nb", "c & d"]]
    data = workbook(Terms=rows)
    assert read_pairs(data, name) == terms(data, name) == [("tea", "thé"), ("c & d", "a\nb")]


def test_numbers_and_dates_are_read_as_text(read_pairs, workbook, name):
    rows = [["en", "fr"], [404, 0.1 + 0.2], [True, date(2026, 1, 31)], [0, 123456789012]]
    assert read_pairs(workbook(One=rows), name) == [("404", "0.3"), ("TRUE", "2026-01-31"), ("0", "123456789012")]


def test_every_visible_sheet_with_a_header_is_read(read_pairs, counts, workbook, name):
    more = [["target", "source"], ["tasse", "cup"]]
    data = workbook(About=[["Author", "Ann"]], One=TEA, Empty=[], _Old=[*TEA, ["a", "b"]], Two=more)
    assert read_pairs(data, name) == [("tea", "thé"), ("cup", "tasse")]
    assert counts == {"sheets skipped for having no columns of the two languages": 1}


def test_without_headers_two_columns_of_text_are_read(read_pairs, terms, workbook, name):
    assert read_pairs(workbook(Prices=PRICES, Terms=[["My terms"], TEA[1]]), name) == [("tea", "thé")]
    assert terms(workbook(Terms=[["tea", "thé", "a note"]]), name) == [("tea", "thé")]


@pytest.mark.parametrize("rows", [[["en", "de"], ["tea", "Tee"]], [["en", "two", "three"]]])
def test_a_workbook_without_the_languages_is_refused(read, workbook, name, rows):
    with pytest.raises(InputError, match=f"{name}: no visible sheet .*One starts with en, .*Add a header row"):
        read(workbook(One=rows), name)


def test_a_workbook_is_known_without_its_name(read_pairs):
    assert read_pairs(xlsx(One=TEA), "download") == [("tea", "thé")]


def test_folders_and_archives_may_hold_workbooks_and_other_workbooks_are_passed_over(tmp_path, counts):
    (tmp_path / "a.xlsx").write_bytes(xlsx(One=TEA))
    (tmp_path / "~$a.xlsx").write_bytes(b"\x03Ann\xff")
    (tmp_path / "b.zip").write_bytes(zipped({"b.ods": ods(One=[["cup", "tasse"]]), "quote.xlsx": xlsx(One=PRICES)}))
    assert [unit.target.text for unit in read_memories([tmp_path], "en", "fr", counts)] == ["thé", "tasse"]
    assert counts["workbooks skipped for having no columns of the two languages (quote.xlsx)"] == 1


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: edited(xlsx(One=TEA), "<sheetData>", " " * 25_000_000 + "<sheetData>"), "expands to over 500 times"),
        (lambda: xlsx(One=[["a" * 100_000, "b"]] * 300), "expands to over 500 times"),
        (lambda: edited(xlsx(One=TEA), 'r="B2"', 'r="AA800000"'), "reaches row 800,000 and column 27"),
        (lambda: edited(ods(One=TEA), "<text:p>tea", '<text:p><text:s text:c="30000000"/>'), "expands to over"),
        (
            lambda: edited(
                ods(One=[[1] * 30]), "<table:table-row>", '<table:table-row table:number-rows-repeated="700000">'
            ),
            "reaches row 700,000 and column 30",
        ),
    ],
)
def test_a_small_workbook_cannot_fill_the_memory(read, build, cause):
    with pytest.raises(InputError, match=cause):
        read(build(), "a.xlsx")


def test_a_damaged_workbook_is_named(read, workbook, name):
    for data in (workbook(One=TEA)[:-30], edited(workbook(One=TEA), "</", "<"), zipped({"a.txt": "tea"})):
        with pytest.raises(InputError, match=f"{name}.* again"):
            read(data, name)


def test_no_damage_causes_anything_but_an_input_error(tmp_path, workbook, name):
    chance, data = random.Random(1), workbook(One=[*TEA, [3, date(2026, 1, 31)]])
    for _ in range(150):
        old = chance.choice(['"', "1", "2", "0", "<v>", "B", "r=", "table:", "-", "s", "Id", "date"])
        new = chance.choice(["", "-1", "0", "99999999999", old * 2, "é"])
        (tmp_path / name).write_bytes(edited(data, old, new))
        with suppress(InputError):
            list(read_memories([tmp_path / name], "en", "fr", Counter()))
