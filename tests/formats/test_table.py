import pytest

from tmgraft.core.errors import InputError
from tmgraft.formats.memories import read_glossary

PAIRS = [("Yes, please", "Oui, merci"), ('Say "no"', "Dites non")]


@pytest.mark.parametrize(
    "text",
    [
        '"Yes, please","Oui, merci"\n"Say ""no""",Dites non\n',
        'Yes, please;Oui, merci\r\n;\r\n"Say ""no""";Dites non',
        'Yes, please\tOui, merci\nSay "no"\tDites non\n',
        'Yes, please\tOui, merci\t\n"Say ""no"""\tDites non\t\n',
        'sep=|\nSource|Target\nYes, please|Oui, merci\n"Say ""no"""|Dites non\n',
        'My terms\n\nid;FR-fr;English;note\n1;Oui, merci;Yes, please;\n2;Dites non;"Say ""no""";rude\n',
    ],
)
def test_tables_as_people_save_them(read_pairs, text):
    assert read_pairs(text, "a.csv") == PAIRS


def test_a_quoted_tsv_cell_may_span_lines_but_a_stray_quote_is_text(read_pairs):
    text = '"a\nb"\t"c\n\nd"\nHe said\t"Il a dit\nthe end\tla fin"\n'
    assert read_pairs(text, "a.tsv") == [("a\nb", "c\n\nd"), ("He said", '"Il a dit'), ("the end", 'la fin"')]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,a,b\n2,c,d\n", "found 3 column.*header row that names en and fr"),
        ("en,fr\na,b\nYes, please,Oui\n", "line 3: too many cells"),
        ('en,fr\na,b\nc,"d\n', "line 3.*quotation marks"),
        ("en,de\na,b\n", "Language codes found: de, en"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, "a.csv")


def test_a_glossary_may_have_notes_and_must_have_terms(tmp_path):
    path = tmp_path / "glossary.txt"
    path.write_text("# Glossary in tab-separated format\nsheet\tfeuille\tnever onglet\ncell\tcellule\n")
    assert read_glossary(path, "en", "fr") == [("sheet", "feuille"), ("cell", "cellule")]
    path.write_text("en\tfr\n")
    with pytest.raises(InputError, match="no term in both en and fr"):
        read_glossary(path, "en", "fr")


@pytest.mark.parametrize("name", ["a.csv", "a.txt"])
@pytest.mark.parametrize(
    ("language", "text", "page"),
    [
        ("fr", "Cœur brisé", "cp1252"),
        ("cs", "Žluté srdce", "cp1250"),
        ("sr-Latn", "Žuto srce, veće", "cp1250"),
        ("sr-Cyrl", "Жуто срце", "cp1251"),
        ("ja", "ハートの表", "cp932"),
        ("zh-Hant", "愛心圖示", "cp950"),
    ],
)
def test_a_table_in_excels_code_page_is_read_as_a_guess(read_pairs, terms, counts, caplog, name, language, text, page):
    data = f"source\ttarget\r\nheart\t{text}\r\n".encode(page)
    assert read_pairs(data, name, target=language) == terms(data, name, language) == [("heart", text)]
    assert counts == {f"files that are not UTF-8, read as {page} (a guess)": 1}
    assert [page in message and name in message for message in caplog.messages] == [True]


def test_no_guess_is_made_against_the_user_or_for_damaged_utf8(read_pairs, terms, caplog):
    assert read_pairs("a;thé\n".encode("mac-roman"), "a.csv", encoding="mac-roman") == [("a", "thé")]
    with pytest.raises(InputError, match="line 1: the encoding is not utf-8"):
        read_pairs(b"a;th\xe9\n", "a.csv", encoding="utf-8")
    with pytest.raises(InputError, match="line 2: the encoding is not utf-8"):
        read_pairs("a;été\n".encode() + b"b;th\xe9\n", "a.csv")
    assert terms("en;fr\na;thé\n", "a.csv") and not caplog.messages


def test_a_header_of_other_languages_is_seen_below_a_title(read_pairs):
    with pytest.raises(InputError, match="Language codes found: en, sr-Cyrl"):
        read_pairs("Our terms\nen,sr-Cyrl\ntea,чај\n", "a.csv", target="sr-Latn")


def test_another_script_is_not_taken_for_western_text(read_pairs):
    assert read_pairs("a;«\xa0créé\xa0»\n".encode("cp1252"), "a.csv") == [("a", "«\xa0créé\xa0»")]
    with pytest.raises(InputError, match="line 1: the encoding is not utf-8"):
        read_pairs("a;Настройки\n".encode("cp1251"), "a.csv")


def test_a_quoted_tsv_cell_may_hold_a_tab(terms):
    assert terms('"a\tb"\tc\n"d\te"\n', "a.tsv") == [("a\tb", "c"), ('"d', 'e"')]
