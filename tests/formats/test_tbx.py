import pytest

from tmgraft.core.errors import InputError

STATUS = '<termNote type="administrativeStatus">{}</termNote>'


def termbase(*entries, year=2008, section="<tig>{}</tig>"):
    """An entry maps languages to lists of terms. What follows a `|` in a term is the markup after it."""

    def term(text):
        return section.format("<term>{}</term>{}".format(*text.partition("|")[::2]))

    def languages(entry):
        return "".join(f'<langSet xml:lang="{c}">{"".join(map(term, texts))}</langSet>' for c, texts in entry.items())

    body = "".join(f"<termEntry>{languages(entry)}</termEntry>\n" for entry in entries)
    text = f'<martif type="TBX">\n<text><body>{body}</body></text></martif>'
    if year == 2019:
        for old, new in {"martif": "tbx", "termEntry": "conceptEntry", "langSet": "langSec", "tig": "termSec"}.items():
            text = text.replace(old, new)
        text = text.replace("<tbx", '<tbx xmlns="urn:iso:std:iso:30042:ed-2"')
    return text


@pytest.mark.parametrize("name", ["a.tbx", "a.xml"])
@pytest.mark.parametrize("style", [{}, {"section": "<ntig><termGrp>{}</termGrp></ntig>"}, {"year": 2019}])
def test_each_source_term_gets_its_concepts_translation(terms, style, name):
    kettle = {"de": ["Kessel"], "fr-FR": ["\n bouilloire "], "EN": ["kettle", "tea <hi>kettle</hi>"]}
    text = termbase(kettle, {"en": ["cup"], "de": ["Tasse"]}, **style)
    assert terms(text, name) == [("kettle", "bouilloire"), ("tea kettle", "bouilloire")]


@pytest.mark.parametrize(
    "note",
    [
        STATUS.format("deprecatedTerm-admn-sts"),
        STATUS.format("supersededTerm-admn-sts"),
        STATUS.format("forbidden"),
        '<termNote type="normativeAuthorization">deprecatedTerm</termNote>',
        '<termNoteGrp><termNote type="usageStatus">notRecommended</termNote></termNoteGrp>',
        '<min:administrativeStatus xmlns:min="min">supersededTerm-admn-sts</min:administrativeStatus>',
        "<termStatus>obsolete</termStatus>",
        '<descrip type="Status">Do not use</descrip>',
        '<termNote type="forbidden">true</termNote>',
    ],
)
def test_a_barred_term_is_never_forced(terms, note):
    text = termbase({"en": ["mug"], "fr": [f"mug|{note}"]}, {"en": ["cup"], "fr": [f"coupe|{note}", "tasse"]})
    assert terms(text, "a.tbx") == [("cup", "tasse")]


def test_a_whole_entry_may_be_barred_but_a_remark_bars_nothing(terms):
    remarks = '<termNote type="forbidden">false</termNote><note>obsolete in Canada</note>'
    text = termbase({"en": ["mug"], "fr": ["mug"]}, {"en": ["cup"], "fr": [f"tasse|{remarks}"]})
    assert terms(text.replace("<termEntry", '<termEntry weblate-flags="forbidden"', 1), "a.tbx") == [("cup", "tasse")]


def test_the_preferred_term_wins_within_a_concept_and_between_them(terms):
    admitted, preferred, old = (STATUS.format(f"{s}Term-admn-sts") for s in ("admitted", "preferred", "deprecated"))
    text = termbase(
        {"en": ["cup", f"pot|{old}", f"beaker|{old}"], "fr": ["coupe", f"tasse|{preferred}"]},
        {"en": ["pot"], "fr": [f"pot|{admitted}", "théière"]},
    )
    assert terms(text, "a.tbx") == [("cup", "tasse"), ("pot", "théière"), ("beaker", "tasse")]


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252"])
def test_a_termbase_is_decoded_and_repaired_as_other_xml(terms, caplog, encoding):
    assert terms(termbase({"en": ["R&D"], "fr": ["thé"]}).encode(encoding), "a.tbx") == [("R&D", "thé")]
    assert "a.tbx: bare & signs" in caplog.text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (termbase({"en": ["a"], "de": ["b"]}), "no term in both en and fr. Language codes found: de, en"),
        (termbase({"en": ["a"]}, {"en": ["<b>"]}), "a.tbx, line 3, unit 2: the XML is not well formed"),
        ("<html/>", "a.tbx is not TBX: its root element is <html>"),
    ],
)
def test_a_faulty_termbase_is_named(terms, text, cause):
    with pytest.raises(InputError, match=cause):
        terms(text, "a.tbx")


def test_a_termbase_is_not_a_memory(read):
    with pytest.raises(InputError, match="a.tbx is a TBX termbase.*--glossary"):
        read(termbase({"en": ["a"], "fr": ["b"]}), "a.tbx")
