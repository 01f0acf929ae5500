import subprocess
import sys

import pytest
from lxml import etree

from tmgraft.core.languages import closeness, gettext_locale, language_tag
from tmgraft.formats.bilingual.tmx_writer import tmx_lines
from tmgraft.formats.memories import NoPairsError
from tmgraft.formats.segment import Segment, Unit

CYRILLIC, LATIN = "Нова фасцикла", "Nova fascikla"


@pytest.fixture
def targets(read_pairs, tmx):
    """The translations that a memory gives. Each of its units maps labels to translations of one source."""

    def targets(wanted, *units):
        variants = [[("en", "New Dropbox folder"), *unit.items()] for unit in units]
        text = tmx(*("".join(f'<tuv xml:lang="{c}"><seg>{seg}</seg></tuv>' for c, seg in unit) for unit in variants))
        return [target for _, target in read_pairs(text, target=wanted)]

    return targets


@pytest.mark.parametrize(
    ("code", "tag", "locale"),
    [
        ("de_DE", "de-DE", "de_DE"),
        ("PT-br", "pt-BR", "pt_BR"),
        ("de_AT.UTF-8@euro", "de-AT", "de_AT"),
        ("German", "de", "de"),
        ("es_419", "es-419", "es_419"),
        ("sr@latin", "sr-Latn", "sr@latin"),
        ("sr-RS-latn", "sr-Latn-RS", "sr_RS@latin"),
        ("Serbian (Latin)", "sr-Latn", "sr@latin"),
        ("Spanish (Latin America)", "es", "es"),
        ("sr-Cyrl", "sr-Cyrl", "sr"),
        ("uz-Cyrl", "uz-Cyrl", "uz@cyrillic"),
        ("zh-Hans", "zh-Hans", "zh_CN"),
        ("Traditional Chinese", "zh-Hant", "zh_TW"),
        ("zh-Hant-HK", "zh-Hant-HK", "zh_HK"),
        ("ca@valencia", "ca-valencia", "ca@valencia"),
        ("de-x-acme", "de-x-acme", "de"),
    ],
)
def test_codes_are_spelled_as_each_format_wants(code, tag, locale):
    assert (language_tag(code), gettext_locale(code)) == (tag, locale)


def test_tmx_is_written_with_valid_tags():
    root = etree.fromstring("".join(tmx_lines([(Unit(Segment("a"), Segment("b")), {})], "en_US", "de_DE")).encode())
    assert root.xpath("//@srclang | //@xml:lang") == ["en-US", "en-US", "de-DE"]


@pytest.mark.parametrize(
    ("one", "same_script", "other_script"),
    [
        ("sr-Latn", "sr_RS@latin", "sr-Cyrl-RS"),
        ("zh-TW", "zh-Hant", "zh-SG"),
        ("zh-CHS", "zh-CN", "zh-HK"),
        ("uz@cyrillic", "uz-Cyrl-UZ", "uz-Latn"),
        ("az-Arab", "az-IR", "az-Latn-AZ"),
        ("pa-PK", "pa-Arab", "pa-Guru"),
        ("be@latin", "be-Latn", "be"),
        ("hi", "hi-Deva", "hi-Latn"),
    ],
)
def test_two_scripts_never_match(one, same_script, other_script):
    assert closeness(same_script, one) and closeness(one, same_script)
    assert not closeness(other_script, one) and not closeness(one, other_script)


def test_the_script_decides_and_fallbacks_are_counted(targets, counts):
    units = {"sr-Cyrl": CYRILLIC}, {"sr": CYRILLIC, "sr-Latn-BA": "Novi folder"}, {"sr@latin": LATIN}
    assert targets("sr-Latn", *units) == ["Novi folder", LATIN]
    assert counts == {
        "units skipped for lacking one of the languages": 1,
        "units labelled sr-Latn-BA, taken for sr-Latn": 1,
    }


def test_a_label_that_is_sure_of_the_script_beats_a_bare_one(targets):
    assert targets("sr-Cyrl", {"sr": LATIN, "sr-Cyrl-BA": CYRILLIC}) == [CYRILLIC]


def test_another_region_and_a_bare_code_are_counted(targets, counts):
    assert targets("fr-FR", {"fr-CA": "a"}, {"fr": "b"}, {"FR_fr": "c"}) == ["a", "b", "c"]
    assert counts == {"units labelled fr-CA, taken for fr-FR": 1, "units labelled fr, taken for fr-FR": 1}


@pytest.mark.parametrize(
    ("label", "wanted", "right", "wrong"),
    [
        ("sr", "sr-Latn", LATIN, CYRILLIC),
        ("sr-RS", "sr-Cyrl", "Нова Google Drive фасцикла", LATIN),
        ("sr", "sr-Cyrl", "Dropbox", "Dropbox fascikla"),
        ("uz", "uz-Latn", "Yangi jild", "Янги жилд"),
        ("zh", "zh-TW", "新增資料夾", "新建文件夹"),
        ("zh", "zh-Hans", "新建文件夹", "新增資料夾"),
    ],
)
def test_the_text_tells_the_script_where_the_label_does_not(targets, counts, label, wanted, right, wrong):
    assert targets(wanted, {label: wrong}, {label: right}) == [right]
    assert sum(count for note, count in counts.items() if "script" in note) == 1


def test_a_label_that_names_the_script_is_believed(targets):
    assert targets("sr-Cyrl", {"sr-Cyrl": "USB"}) == ["USB"]


def test_a_bare_code_takes_the_commoner_script(targets):
    assert targets("sr", {"sr-Cyrl": CYRILLIC}, {"sr": LATIN}, {"sr-Latn": LATIN}) == [LATIN, LATIN]
    assert targets("sr", {"sr-Latn": LATIN}, {"sr": CYRILLIC}) == [CYRILLIC]
    assert targets("zh", {"zh-TW": "新增資料夾"}) == ["新增資料夾"]


def test_files_without_labels_are_kept_to_the_script_too(read_pairs, terms):
    assert terms(f"a\t{CYRILLIC}\nb\t{LATIN}\n", "a.tsv", "sr-Latn") == [("b", LATIN)]
    with pytest.raises(NoPairsError, match="Language codes found: sr-Cyrl. "):
        read_pairs(f'msgid "a"\nmsgstr "{CYRILLIC}"\n', "a.po", target="sr@latin")


def test_common_languages_are_read_without_babel(tmp_path, tmx):
    (tmp_path / "a.tmx").write_text(tmx(("a", "b"), codes=("en-US", "de-AT")))
    script = (
        "import collections, pathlib, sys; from tmgraft.formats.memories import read_memories;"
        "list(read_memories([pathlib.Path(sys.argv[1])], 'en', 'de_DE', collections.Counter())); print(*sys.modules)"
    )
    output = subprocess.run([sys.executable, "-c", script, tmp_path / "a.tmx"], capture_output=True, check=True).stdout
    assert not {b"babel", b"python_calamine"} & set(output.split())
