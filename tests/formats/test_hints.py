import pytest
from formats.jobs import hints_of
from formats.xliff_samples import unit_1, version_1, version_2

from tmgraft.formats.hints import Hints, LengthLimit
from tmgraft.formats.segment import Segment

PAIR = "<source>Bank</source><target>Rive</target>"
VARIANTS = '<tuv xml:lang="en"><seg>Bank</seg></tuv><tuv xml:lang="fr"><seg>Rive</seg></tuv>'


def context_group(kind, text):
    return f'<context-group><context context-type="{kind}">{text}</context></context-group>'


def named_unit_2(content, attributes, file_content=""):
    text = version_2(f"<segment>{content}</segment>", ' xmlns:slr="urn:oasis:names:tc:xliff:sizerestriction:2.0"')
    return text.replace('<unit id="1"', f'{file_content}<unit id="1" {attributes}')


def test_lines_have_default_hints(job):
    assert hints_of(job("a\nb")) == [Hints(), Hints()]


def test_each_form_of_a_po_entry_has_its_context_flags_and_limit(job):
    text = (
        'msgid "Done"\nmsgstr "Fini"\n\n#, fuzzy, c-format\n#, max-length:12, placeholders:"a,b"\nmsgctxt "tray"\n'
        'msgid "%d cup"\nmsgid_plural "%d cups"\nmsgstr[0] ""\nmsgstr[1] ""\n\nmsgid "Tea"\nmsgstr ""\n'
    )
    cups = Hints("tray", ("c-format", "max-length:12", 'placeholders:"a,b"'), LengthLimit(12))
    assert hints_of(job('msgid ""\nmsgstr "Plural-Forms: nplurals=2; plural=n>1;"\n\n' + text)) == [cups, cups, Hints()]


@pytest.mark.parametrize(
    "text",
    [
        'msgctxt "river"\nmsgid "Bank"\nmsgstr "Rive"\n',
        unit_1(PAIR, ' resname="river"'),
        unit_1(PAIR + context_group("x-gettext-msgctxt", "river"), ' resname="17"'),
        unit_1(PAIR + context_group("x-gettext-previous-msgctxt", "old") + context_group("x-po-msgctxt", "river")),
        unit_1(PAIR)
        .replace("<body>", '<body><group restype="x-gettext-plurals">' + context_group("x-msgctxt", "river"))
        .replace("</body>", "</group></body>"),
        named_unit_2(PAIR, 'name="river"'),
    ],
)
def test_a_jobs_context_is_the_one_that_a_memory_stores(job, read, text):
    assert [unit.context for unit in read(text, "memory")] == ["river"]
    assert [hints.context for hints in hints_of(job(text.replace("Rive", "")))] == ["river"]


@pytest.mark.parametrize(
    ("properties", "context"),
    [
        ({"x-context": "river"}, "river"),
        ({"x-Segment_ID": "river"}, "river"),
        ({"file": "a.properties", "id": "river"}, "river"),
        ({"id": "17", "x-context": "river"}, "river"),
        ({"x-Context": "-4, 18"}, ""),
        ({"x-context-pre": "The sentence before", "x-project": "river"}, ""),
    ],
)
def test_a_tmx_context_is_a_key_and_not_a_neighbour(job, read, tmx, properties, context):
    text = tmx("".join(f'<prop type="{kind}">{value}</prop>' for kind, value in properties.items()) + VARIANTS)
    assert [read(text)[0].context, hints_of(job(text))[0].context] == [context, context]


def test_a_tables_context_has_a_column(read):
    assert [unit.context for unit in read("Context,en,fr\nriver,Bank,Rive\n", "a.csv")] == ["river"]


def test_hints_outlast_a_change_of_format_and_a_context_is_written_to_tmx(job, read):
    as_tmx = job('#, c-format\nmsgctxt " 1, <2>"\nmsgid "Bank"\nmsgstr ""\n', "out.tmx")
    assert hints_of(as_tmx) == [Hints(" 1, <2>", ("c-format",))]
    assert read(as_tmx.filled([Segment("Rive")]).join(as_tmx.frame))[0].context == " 1, <2>"


def test_xliff_carries_gettexts_flags(job):
    text = unit_1("<source>a</source>" + context_group("x-po-flags", "fuzzy, no-wrap"), ' weblate-flags="c-format"')
    assert hints_of(job(text))[0].flags == ("c-format", "no-wrap")


@pytest.mark.parametrize(
    ("group", "unit", "limit"),
    [
        ("", 'maxwidth="9" size-unit="char"', LengthLimit(9)),
        ('maxwidth="9" size-unit="char"', "", LengthLimit(9)),
        ('maxwidth="9" size-unit="char"', 'maxwidth="30"', LengthLimit(30)),
        ("", 'maxwidth="9" size-unit="byte"', LengthLimit(9, "bytes")),
        ('maxbytes="9"', 'maxwidth="9" size-unit="char"', LengthLimit(9, "bytes")),
        ("", 'maxwidth="90" weblate-flags="max-length:9"', LengthLimit(9)),
        ("", 'xmlns:mq="MQXliff" mq:maxlengthchars="9"', LengthLimit(9)),
        ("", 'xmlns:mq="MQXliff" mq:maxlengthchars="-1"', None),
        ("", 'maxwidth="90"', None),
        ('size-unit="char"', 'maxwidth="90" size-unit="pixel"', None),
        ("", 'maxwidth="wide" size-unit="char"', None),
    ],
)
def test_length_limits_of_xliff_1(job, group, unit, limit):
    text = version_1(("fr", f'<group {group}><trans-unit id="1" {unit}><source>a</source></trans-unit></group>'))
    assert hints_of(job(text))[0].limit == limit


@pytest.mark.parametrize(
    ("profiles", "unit", "limit"),
    [
        ('generalProfile="xliff:codepoints"', 'slr:sizeRestriction="2,9"', LengthLimit(9)),
        ("", 'slr:sizeRestriction="9"', LengthLimit(9)),
        ('storageProfile="xliff:utf8"', 'slr:storageRestriction="9"', LengthLimit(9, "bytes")),
        ('storageProfile="xliff:utf16"', 'slr:storageRestriction="18"', LengthLimit(9)),
        ('generalProfile="acme:pixels"', 'slr:sizeRestriction="9"', None),
        ("", 'slr:sizeRestriction="2,*"', None),
    ],
)
def test_length_limits_of_xliff_2(job, profiles, unit, limit):
    assert hints_of(job(named_unit_2("<source>a</source>", unit, f"<slr:profiles {profiles}/>")))[0].limit == limit
