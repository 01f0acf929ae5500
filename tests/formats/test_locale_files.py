"""Reading and writing each kind of locale file. The translations in these tests are model-labelled."""

import difflib
import json
import random
import time
from collections import Counter

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from locale_samples import PO_HEADER, SAMPLES, filled, german, missing, read, write_project

from tmgraft.core.errors import InputError
from tmgraft.formats.keyed.kinds import all_kinds
from tmgraft.formats.keyed.language_paths import language_in
from tmgraft.formats.memories import read_memories
from tmgraft.project.config import Config
from tmgraft.project.discovery import discover
from tmgraft.project.project import Project

SIGNS = [*"\"'\\&<>@?#%:;=![]*,.- \t\n/|~`\xa0\u2003ä语😀a", "]]>", "\\n", "\\u0041", "&amp;", "<b>", "//", "/*", "no"]
TEXTS = st.lists(st.sampled_from(SIGNS), min_size=1, max_size=8).map("".join).filter(str.strip)
EVERY_KIND = pytest.mark.parametrize("kind", all_kinds())


def texts(file):
    return {key: message.texts for key, message in file.messages.items()}


def added(old, new):
    """The lines that `new` has gained. The only change allowed to a line of `old` is a comma or a filled blank."""
    lines = list(difflib.ndiff(old.text.replace(",\n", "\n").split("\n"), new.text.replace(",\n", "\n").split("\n")))
    lost = [line[2:].strip() for line in lines if line[0] == "-"]
    assert all(line.endswith(('""', '"";', "></translation>", "save:", "// checked")) for line in lost), lost
    return [line[2:] for line in lines if line[0] == "+"]


def is_subsequence(old, new):
    rest = iter(new)
    return all(byte in rest for byte in old)


@EVERY_KIND
def test_filling_adds_what_is_missing_and_changes_no_other_line(kind):
    before = german(kind)
    after = filled(before)
    assert missing(before)
    assert not missing(after)
    assert any("Ü" in line or "\\u00dc" in line for line in added(before, after))


@EVERY_KIND
@pytest.mark.parametrize("encoding, end", [("utf-8", "\r\n"), ("utf-8-sig", "\n"), ("utf-16", "\r\n"), ("utf-8", "\r")])
def test_the_encoding_and_line_ends_are_kept(kind, encoding, end):
    data = SAMPLES[kind].german.replace("\n", end).encode(encoding)
    file = read(kind, data, "de", SAMPLES[kind].english)
    assert file.data == data
    assert filled(file).data == filled(german(kind)).text.replace("\n", end).encode(encoding)


@EVERY_KIND
@settings(max_examples=25)
@given(data=st.data())
def test_random_edits_read_back_and_leave_every_other_message_alone(kind, data):
    file = german(kind)
    for _ in range(2):
        key = data.draw(st.sampled_from(sorted(key for key, one in file.to_translate.items() if file.pairs(one))))
        text, is_new = data.draw(TEXTS), key not in file.messages
        text = "a" + text.replace("\n", "\na") if kind == "fluent" else text  # there these signs are syntax
        forms = {pair.form: text for pair in file.pairs(file.to_translate[key])}
        result, refused = file.with_texts({key: forms}, data.draw(st.booleans()))
        assert not refused
        assert not is_new or is_subsequence(file.data, result.data)
        again = read(kind, result.data, "de", SAMPLES[kind].english)
        assert {again.messages[key].texts[form].strip(" \n") for form in forms} == {text.strip(" \n")}
        assert texts(again) | {key: None} == texts(file) | {key: None}
        file = again


@pytest.mark.slow
def test_real_files_keep_their_bytes_and_take_random_edits(shared):
    chance, count = random.Random(1), 0
    for root in sorted(shared.glob("projects/*/repo")):
        project = Project(root, Config("en", discover(root, "en")))
        for language in sorted({"de", "ru", "ar", "fr", "ja", "ja-JP"}.intersection(project.languages)):
            survey = project.survey(language)
            assert not survey.faults
            for name, file in survey.files.items():
                for one in (file, file.source):
                    assert not (root / one.name).exists() or one.data == (root / one.name).read_bytes()
                count += (root / name).exists()
            if language != "de":  # a write parses its file again, which takes a second in the largest
                continue
            file = chance.choice([one for one in survey.files.values() if one.messages and missing(one)])
            text = "a" + "".join(chance.choices([sign for sign in SIGNS if sign != "\n"], k=8)) + "z"
            everything = sorted(missing(file, lambda _, text=text: text).items())
            changes = dict(chance.sample(everything, min(5, len(everything))))
            result, refused = file.with_texts(changes, True)
            assert not refused
            assert is_subsequence(file.data, result.data)
    assert count > 200


@pytest.mark.parametrize(
    "kind, keys",
    [
        (
            "android",
            ["string/open", "string/save", "string/hello", "string/page", "plurals/files", "string-array/sizes"],
        ),
        ("json", ["menu.new", "menu.open", "menu.save", "file_*", "type_other", "tips.all"]),
        ("yaml", ["date.month_names", "menu.open", "menu.no", "menu.save", "files", "tips"]),
        ("resx", ["New", "Open", "Save"]),
        ("xcstrings", ["%lld files", "Open", "Save"]),
        ("chrome", ["Open", "save"]),
    ],
)
def test_what_is_not_to_be_translated_is_left_out(kind, keys):
    assert list(german(kind).to_translate) == keys


@pytest.mark.parametrize(
    "kind, key, language, categories",
    [
        ("android", "plurals/files", "ar", "zero one two few many other"),
        ("android", "plurals/files", "ja", "other"),
        ("json", "file_*", "fr", "one many other"),
        ("yaml", "files", "ja", "zero one other"),
        ("stringsdict", "files", "pl", "one few many other"),
        ("xcstrings", "%lld files", "ru", "one few many other"),
        ("qt", "Main|%n file(s)|", "ru", "one few many"),
        ("qt", "Main|%n file(s)|", "tr", "other"),
        ("po", "%d file", "cs", "one few other"),
    ],
)
def test_a_plural_gets_the_forms_of_its_language_and_platform(kind, key, language, categories):
    message = filled(german(kind).source.started("new", language)).messages[key]
    assert set(filter(None, map(message.category, message.texts))) == set(categories.split())


def test_a_singular_that_also_serves_21_shows_the_number():
    file = german("yaml").source.started("ru.yml", "ru")
    assert missing(file, str)["files"][("one",)] == "%{count} file"
    assert missing(german("yaml"), str)["files"][("one",)] == "1 file"


def test_an_existing_plural_gains_only_the_forms_that_whole_numbers_need():
    russian = read("json", '{"file_one": "a", "file_many": "b"}', "ru", SAMPLES["json"].english)
    assert '{"file_one": "a", "file_few": "Ü {{count}} files", "file_many": "b"' in filled(russian).text.replace(
        '"menu": { "new": "Ü New", "open": "Ü Open", "save": "Ü Save" }, ', ""
    )
    assert "file_other" not in filled(russian).text


@pytest.mark.parametrize("language, keys", [("de", ["n", "n_plural"]), ("ru", ["n_0", "n_1", "n_2"]), ("ja", ["n_0"])])
def test_the_plurals_of_i18next_v3_are_numbered(language, keys):
    file = read("json", "{}", language, '{"n": "{{count}} file", "n_plural": "{{count}} files"}')
    assert list(json.loads(filled(file).text)) == keys


def test_an_ordinal_gets_ordinal_categories():
    source = '{"n_ordinal_one": "{{count}}st", "n_ordinal_two": "{{count}}nd", "n_ordinal_other": "{{count}}th"}'
    assert list(json.loads(filled(read("json", "{}", "it", source)).text)) == ["n_ordinal_many", "n_ordinal_other"]


def test_a_new_string_goes_under_its_heading_and_not_between_a_comment_and_its_string():
    source = '// Menu\n"a" = "A";\n"b" = "B";\n\n// Help\n"c" = "C";\n"d" = "D";\n'
    file = read("strings", '// Menu\n"a" = "x";\n\n// Help\n"d" = "y";\n', "de", source)
    assert filled(file, str).text == source.replace('"A"', '"x"').replace('"D"', '"y"')
    fluent = read("fluent", "# About b\nb = x\n", "de", "a = A\nb = B\n")
    assert filled(fluent, str).text == "a = A\n# About b\nb = x\n"


@pytest.mark.parametrize(
    "kind, lines",
    [
        ("arb", ['\t"new": "Ü New"', '\t"save": "Ü Save"']),
        ("strings", ['"new"="Ü New";', '"save"="Ü Save";', '"a \\"b\\""="Ü Close";']),
        ("properties", ["new = \\u00dc New", "save\\ as = \\u00dc Save as {0}"]),
        ("yaml", ["    date:", '        month_names: [~, "Ü January", "Ü February"]']),
    ],
)
def test_new_lines_have_the_style_of_their_file(kind, lines):
    assert added(german(kind), filled(german(kind)))[: len(lines)] == lines


def test_a_browser_extension_repeats_the_placeholders_and_not_the_description():
    entry = json.loads(filled(german("chrome")).text.replace("// checked", ""))["save"]
    assert entry == {"message": "Ü Save $N$", "placeholders": {"n": {"content": "$1"}}}


def test_a_substitution_of_a_string_catalogue_keeps_its_argument():
    unit = {"stringUnit": {"state": "translated", "value": "%arg votes"}}
    counted = {"argNum": 2, "formatSpecifier": "lld", "variations": {"plural": {"other": unit}}}
    english = {"stringUnit": {"state": "translated", "value": "%#@n@"}, "substitutions": {"n": counted}}
    text = json.dumps({"sourceLanguage": "en", "strings": {"k": {"localizations": {"en": english}}}}, indent=2)
    found = json.loads(filled(read("xcstrings", text, "de", text)).text)["strings"]["k"]["localizations"]["de"]
    assert found["substitutions"]["n"].keys() == counted.keys()
    assert found["substitutions"]["n"]["argNum"] == 2
    assert list(found["substitutions"]["n"]["variations"]["plural"]) == ["one", "other"]


@pytest.mark.parametrize(
    "kind, mark", [("po", "fuzzy"), ("qt", '"unfinished"'), ("xcstrings", "needs_review"), ("xliff", "needs-review")]
)
def test_a_draft_has_the_mark_of_its_format_until_it_is_confirmed(kind, mark):
    drafted = filled(german(kind))
    drafts = {key: one.texts for key, one in drafted.messages.items() if one.drafts}
    assert drafts.keys() == missing(german(kind)).keys()
    confirmed, _ = drafted.with_texts(drafts)
    assert mark in drafted.text
    assert mark not in confirmed.text
    assert texts(confirmed) == texts(drafted)


def test_xliff_2_gets_its_state_on_the_segment():
    text = (
        '<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0" version="2.0" srcLang="en"><file id="f">'
        '<unit id="a"><segment><source>A <pc id="1">b</pc></source></segment></unit></file></xliff>'
    )
    new = filled(read("xliff", text, "").started("de.xlf", "de")).text
    assert 'trgLang="de"' in new
    assert '"tmgraft:needs-review"><source>A <pc id="1">b</pc></source><target>Ü A <pc id="1">b</pc></target>' in new


def test_an_obsolete_po_entry_is_not_added_twice():
    file = read("po", f'{PO_HEADER}\n#~ msgid "Open"\n#~ msgstr "Auf"\n', "de", SAMPLES["po"].english)
    assert list(missing(file)) == ["%d file", "menu|Save"]


@pytest.mark.parametrize(
    "kind, text, expected",
    [
        (
            "android",
            '<resources><string name="a"> It\\\'s\n  "a  b" \\u00e4&amp;\\n</string></resources>',
            "It's a  b ä&\n",
        ),
        ("strings", '"a" = "\\UD83D\\UDE00\\t\\101";', "😀\tA"),
        ("properties", b"a  : b\\\n   c\\u00e4\\:", "bcä:"),
        ("properties", "a=Größe".encode("latin-1"), "Größe"),
        ("yaml", "de:\n  a: >-\n    b\n    c\n", "b c"),
        ("fluent", "a =\n    b\n      c\n", "b\n  c"),
        (
            "qt",
            '<TS><context><message><translation>a<byte value="x1b"/></translation></message></context></TS>',
            "a\x1b",
        ),
    ],
)
def test_escapes_and_white_space_are_read_as_the_platform_reads_them(kind, text, expected):
    assert list(texts(read(kind, text)).values()) == [{(): expected}]


def test_what_a_yaml_alias_or_merge_gives_counts_as_translated_and_is_not_written_into():
    source = "en:\n  a: {x: X, y: Y}\n  b: {x: X}\n  c: {x: X, y: Y}\n"
    file = read("yaml", "de:\n  a: &a\n    x: eins\n  b:\n    <<: *a\n  c: *a\n", "de", source)
    assert list(missing(file)) == ["a.y", "c.y"]
    assert file.with_texts({"c.y": {(): "zwei"}})[1] == ["c.y"]


@pytest.mark.parametrize("text", ["# German\n", "--- {}\n", "de: {}\n", "de:\n", "other: 1\nde:\n  z: Z\n"])
def test_rails_messages_go_under_the_language_however_empty_the_file_is(text):
    assert yaml.safe_load(filled(read("yaml", text, "de", "en:\n  a: [A]\n")).text)["de"]["a"] == ["Ü A"]


def test_a_text_that_would_break_the_file_is_refused_and_the_others_are_written():
    file = read("fluent", "", "de", "a = A\nb = B\nc = C\n")
    result, refused = file.with_texts({"a": {(): "eins"}, "b": {(): "zwei {"}, "c": {(): "drei"}})
    assert (result.text, refused) == ("a = eins\nc = drei\n", ["b"])


def test_a_string_is_not_replaced_by_the_object_that_the_source_has_there():
    file = read("json", '{"menu": "Menü"}', "de", '{"menu": {"open": "Open"}}')
    assert file.with_texts(missing(file)) == (file, ["menu.open"])


@EVERY_KIND
def test_a_merge_marker_is_named_with_its_line(kind):
    first, rest = SAMPLES[kind].german.split("\n", 1)
    with pytest.raises(InputError, match=r"sample\.\w+, line 2: it holds a merge marker"):
        read(kind, f"{first}\n<<<<<<< HEAD\n{rest}")


@pytest.mark.parametrize(
    "kind, text",
    [
        ("json", '{\n"a": "b",\n}'),
        ("json", '{\n"a": "b"\n"c": "d"}'),
        ("json", '{\n\n"a": "b'),
        ("json", "{}\n\n{}"),
        ("yaml", "de:\n  a: b\n c: d\n"),
        ("yaml", "de:\n  a: b\n  c: *d\n"),
        ("android", "<resources>\n\n<string>a & b</string></resources>"),
        ("strings", '"a" = "b";\n\n"c" = "d"\n'),
        ("properties", "a=b\n\nc=\\u12"),
        ("fluent", "a = b\n\nc = { d\n"),
        ("fluent", "a = b\n\nc d\n"),
        ("stringsdict", "<plist>\n<dict>\n<key>a</key></dict></plist>"),
        ("po", 'msgid "a"\nmsgstr "b"\nc\n'),
    ],
)
def test_a_file_that_does_not_parse_is_named_with_its_line(kind, text):
    with pytest.raises(InputError, match=r"sample\.\w+, line 3"):
        read(kind, text)


@pytest.mark.parametrize(
    "kind, text, cause",
    [
        ("json", '{"a":' * 100_000, "nested over 100"),
        ("yaml", "a: " + "[" * 150 + "]" * 150, "nested over 100"),
        (
            "yaml",
            "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}, *a{n}]\n" for n in range(30)),
            "aliases",
        ),
        ("fluent", "a = " + "{" * 5000, "nested"),
        ("json", '{"a": "' + "b" * 1_100_000 + '"}', "over 1,000,000 characters"),
    ],
    ids=["deep JSON", "deep YAML", "YAML aliases", "deep Fluent", "long string"],
)
def test_input_past_a_limit_is_refused_quickly(kind, text, cause):
    started = time.process_time()
    with pytest.raises(InputError, match=cause):
        read(kind, text)
    assert time.process_time() - started < 2


@pytest.mark.parametrize(
    "kind, language, spelling",
    [
        ("android", "pt-BR", "pt-rBR"),
        ("android", "sr-Latn", "b+sr+Latn"),
        ("android", "es-419", "b+es+419"),
        ("android", "he", "iw"),
        ("strings", "zh-Hans", "zh-Hans"),
        ("chrome", "pt-BR", "pt_BR"),
        ("po", "sr-Latn", "sr@latin"),
    ],
)
def test_a_language_is_spelt_as_the_platform_wants_and_read_back(kind, language, spelling):
    assert all_kinds()[kind].spelling(language) == spelling
    assert language_in(spelling) == language


@EVERY_KIND
def test_a_translation_is_a_memory_with_the_source_that_its_path_leads_to(kind, tmp_path):
    write_project(tmp_path, kind)
    paths = dict.fromkeys([tmp_path / SAMPLES[kind].source, tmp_path / SAMPLES[kind].target.format("de")])
    pairs = [(unit.source.text, unit.target.text) for unit in read_memories(list(paths), "en", "de", Counter())]
    assert pairs[-1] == (("%d days", "%d Tage") if kind == "stringsdict" else ("Open", "Öffnen"))


def test_a_folder_of_memories_may_hold_other_languages_and_other_json(tmp_path):
    write_project(tmp_path, "json")
    (tmp_path / "locales/fr.json").write_text('{"menu": {"open": "Ouvrir"}}')
    (tmp_path / "package.json").write_text("[not even JSON")
    assert [unit.target.text for unit in read_memories([tmp_path], "en", "fr", Counter())] == ["Ouvrir"]


def test_a_translation_without_its_source_file_is_refused(tmp_path):
    write_project(tmp_path, "json")
    (tmp_path / "locales/en.json").unlink()
    with pytest.raises(InputError, match="locales/en.json"):
        list(read_memories([tmp_path / "locales/de.json"], "en", "de", Counter()))
