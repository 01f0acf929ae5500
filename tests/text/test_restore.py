from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tmgraft.formats.segment import Segment, Tag
from tmgraft.text.markup import translate_attributes
from tmgraft.text.projection import project_tags
from tmgraft.text.restore import Restorer
from tmgraft.text.types import Draft, Origin, Span


def restored(restorer, text, translation, links=None):
    """Restore the model words of `translation`. `links` has the input position of each; by default, its own."""
    source = restorer.source.prepare(Segment(text))
    words = list(restorer.target.prepare(Segment(translation)).words)
    origins = range(min(len(words), len(source.words))) if links is None else links
    alignment = [(origin, position) for position, origin in enumerate(origins) if origin is not None]
    return restorer.restore(source, Draft(words, alignment, [None] * len(words))).segment.native()


def reused(restorer, text, stored_source, stored_target):
    source, match = (restorer.source.prepare(Segment(one)) for one in (text, stored_source))
    return restorer.reuse(source, match, restorer.target.prepare(Segment(stored_target)), []).segment.native()


@pytest.mark.parametrize(
    ("text", "words", "links", "expected"),
    [
        pytest.param("<b>Close the lid.</b>", "fermez le couvercle .", None, "<b>Fermez le couvercle.</b>", id="r8"),
        pytest.param("<b>S</b>ave <i>all</i>", "tout ouvrir", [1, 0], "<i>Tout</i> <b>Ouvrir</b>", id="r9"),
        ("the <b>red</b> file", "le fichier rouge", [0, 2, 1], "le fichier <b>rouge</b>"),
        ("the <b>big <i>red</i></b> x", "le x rouge gros", [0, 3, 2, 1], "le x <b><i>rouge</i> gros</b>"),
        ("<b>email</b> now", "e-mail vite", [0, None, None, 1], "<b>e-mail</b> vite"),
        ("now <b>rainbow</b>", "vite arc-en-ciel", [0, None, None, None, None, 1], "vite <b>arc-en-ciel</b>"),
        ("<b>open</b> it", "ouvrez-le", [0, None, 1], "<b>ouvrez</b>-le"),
        ("open <x1/> now", "ouvrez vite", None, "ouvrez <x1/> vite"),
        ("open <b><x1/></b> <x2/> <i>now</i>", "ouvrez vite", None, "ouvrez <b><x1/></b> <x2/> <i>vite</i>"),
        ("open <x1/>.", "ouvrez .", None, "ouvrez <x1/>."),
        ("(<x1/> files)", "( fichiers )", None, "(<x1/> fichiers)"),
        ("one<br/>two", "un deux", None, "un<br/>deux"),
        ("one\ntwo three\n", "un deux trois", None, "un\ndeux trois\n"),
        (" <p> one </p>", "un", None, " <p> un </p>"),
        ("cold C<sub>2</sub>H<sub>6</sub>", "c2h6 froid", [1, 0], "C<sub>2</sub>H<sub>6</sub> froid"),
        ("open /home/<v>ann</v>/x", "ouvrez /a/b", None, "ouvrez /home/<v>ann</v>/x"),
    ],
)
def test_tags_follow_their_words(french, text, words, links, expected):
    assert restored(french, text, words, links) == expected


@pytest.mark.parametrize(
    ("text", "words", "expected"),
    [
        pytest.param("The water", "l'eau", "L’eau", id="r11"),
        pytest.param(
            "Choose “file” now.", "choisissez « fichier » vite .", "Choisissez «\u00a0fichier\u00a0» vite.", id="r12"
        ),
        pytest.param("Name:", "nom :", "Nom\u00a0:", id="r13"),
        pytest.param("See www.a.org/B?x=1&y=2.", "voir www.x.org .", "Voir www.a.org/B?x=1&y=2.", id="r14"),
        pytest.param(
            "File | Open [beta] <s>", "fichier | ouvrir [ beta ] <s>", "Fichier | Ouvrir [beta] <s>", id="r15"
        ),
        ("size 7.25 or 3.142 or 45,000", "taille 1 ou 1 ou 1", "taille 7,25 ou 3,142 ou 45\u202f000"),
        ("the version 3.1", "la version 1", "la version 3.1"),
        ("the player is solid", "le ipod est 3d", "le iPod est 3D"),
        ("the Zorblax 4K eTool", "le zorblax 4k etool", "le Zorblax 4K eTool"),
        ("OPEN THE %s FILE", "ouvrez le %s fichier", "OUVREZ LE %s FICHIER"),
    ],
)
def test_case_spacing_and_numbers_follow_the_memory(french, text, words, expected):
    assert restored(french, text, words) == expected


def test_placeholders_are_neither_lost_nor_invented_and_printfs_keep_their_order(french):
    assert restored(french, "{a} of {b}", "%s de %s", [2, 1, 0]) == "{b} de {a}"
    assert restored(french, "%d of %s", "%s de %s", [2, 1, 0]) == "%d de %s"
    assert restored(french, "%d of file", "%d % du fichier") == "%d du fichier"
    assert restored(french, "the {file name}", "le nom { }", [0, 3, 1, 4]) == "le nom { }"
    assert restored(french, "open $(ARG1) now", "ouvrez vite 7", [0, 2, None]) == "ouvrez $(ARG1) vite"


@pytest.mark.parametrize(
    ("language", "stored", "text", "words", "expected"),
    [
        (
            "ja",
            "ファイルを開く。",
            "Open 3 PDF <b>files</b>",
            "pdf 「 ファイル 」 を 1 開 く",
            "PDF「ファイル」を3開く",
        ),
        ("th", "เปิดไฟล์", "Open 3 files", "เปิด 1 ไฟล์", "เปิด3ไฟล์"),
        ("tr", "Dosyayı aç.", "Cancel now", "iptal et", "İptal et"),
        ("tr", "Dosyayı aç.", "LIGHT ON", "ışık iyi", "IŞIK İYİ"),
        ("de", "Öffnen Sie die Datei.", "Close you the file.", "schließen sie die datei .", "Schließen Sie die Datei."),
        ("ar", "افتح الملف.", "Open %s, now", "افتح %d ، الآن", "افتح %s، الآن"),
    ],
)
def test_other_scripts_and_casing_rules(learn, language, stored, text, words, expected):
    restorer = learn([("Open you the file.", stored)] * 5, target=language)
    links = [2] if language == "ja" else None
    assert restored(restorer, text, words, links).replace("<b>", "").replace("</b>", "") == expected


def test_japanese_input_neither_shouts_nor_glues_words_together(learn):
    restorer = learn([("開く", "open the file")], "ja", "en")
    assert restored(restorer, "PDFと<x1/>CSVを", "pdf and csv files") == "PDF and<x1/> CSV files"


def test_stored_words_keep_their_case_and_are_marked_in_the_spans(french):
    stored, source = french.target.prepare(Segment("Voir le Menu Principal")), french.source.prepare(Segment("open it"))
    result = french.restore(
        source, Draft(["ouvrez", "menu", "principal"], [], [None, Origin(stored, 2), Origin(stored, 3)])
    )
    assert (result.text, result.spans) == ("ouvrez Menu Principal", (Span(0, 6, "smt"), Span(7, 21, "tm")))


@pytest.mark.parametrize(
    ("text", "stored_source", "stored_target", "expected"),
    [
        ("Go on", "Go on", "on  y VA:'là'", "on  y VA:'là'"),
        ("Go on\n", " Go on", " Allez", "Allez\n"),
        ("Go on", "Go <b>on</b>", "Allez <b>y</b>", "Allez y"),
        ("<u>Red</u> <s>car</s>", "<b>Red</b> <i>car</i>", "<i>Auto</i> <b>rouge</b>", "<s>Auto</s> <u>rouge</u>"),
        ("%s of %d", "%s of %d", "%2$d: %1$s", "%2$d: %1$s"),
        ("Open %s", "Open %s", "Ouvrir %d", "Ouvrir %s"),
        ("Page 7", "Page 3", "Feuille 3", "Feuille 7"),
        ('<img alt="Cat"/>Go', '<img alt="Cat"/>Go', '<img alt="Chat"/>Va', '<img alt="Chat"/>Va'),
    ],
)
def test_a_match_comes_back_verbatim_with_the_inputs_tags_and_values(
    french, text, stored_source, stored_target, expected
):
    assert reused(french, text, stored_source, stored_target) == expected


def test_a_translated_attribute_cannot_break_out_of_its_quotes():
    tag = translate_attributes(Tag(0, "lone", '<img alt="Cat"/>'), {"Cat": 'le "chat"'})
    assert tag.code == '<img alt="le &quot;chat&quot;"/>'


def test_tags_round_an_unlinked_word_go_round_an_unlinked_word_nearby():
    tags = (Tag(0, "open", "<b>", 1), Tag(0, "close", "</b>", 1))
    assert project_tags(tags, [1, 2], 4, [(0, 0), (2, 1), (3, 3)], [0.0] * 4) == [(0, 2), (1, 3)]


def test_a_saved_restorer_gives_the_same_text(french, tmp_path):
    french.save(tmp_path)
    assert restored(Restorer.load(tmp_path), "Size: 0.7", "taille : 1") == "Taille\u00a0: 0,7"


@st.composite
def tagged_segments(draw):
    """Well-nested tags anywhere in a text, inside words and gaps too."""
    text = "".join(
        draw(st.lists(st.sampled_from(["ab", "File", " ", " ", "\n", ".", "(", "%s", "12", "語"]), max_size=12))
    )
    tags, unclosed = [], []
    for number, offset in enumerate(sorted(draw(st.lists(st.integers(0, len(text)), max_size=8))), start=1):
        kind = draw(st.sampled_from(["open", "lone", *["close"] * len(unclosed)]))
        unclosed += [number] * (kind == "open")
        pair = unclosed.pop() if kind == "close" else number * (kind == "open")
        tags.append(Tag(offset, kind, f"{{{number}}}", pair))
    return Segment(text, (*tags, *(Tag(len(text), "close", "{}", pair) for pair in reversed(unclosed))))


def assert_deliverable(source, result):
    tags, unclosed = result.segment.tags, []
    assert Counter(tag[1:] for tag in tags) == Counter(tag[1:] for tag in source.segment.tags)
    offsets = [0, *(tag.offset for tag in tags), len(result.text)]
    assert offsets == sorted(offsets)
    for tag in tags:
        unclosed += [tag.pair] * (tag.kind == "open")
        assert tag.kind != "close" or unclosed.pop() == tag.pair
    assert result.text.count("%s") == source.tokens.count("%s") or not source.words
    assert all(result.text[span.start : span.stop].strip() for span in result.spans)


@settings(max_examples=300)
@given(
    tagged_segments(),
    st.lists(st.sampled_from(["ab", "file", "un", ".", "語", "⟦placeholder⟧", "⟦number⟧"]), max_size=8),
    st.data(),
)
def test_every_tag_comes_out_once_and_well_nested_whatever_the_alignment(french, segment, words, data):
    source = french.source.prepare(segment)
    possible = [(i, j) for i in range(len(source.words)) for j in range(len(words))]
    alignment = data.draw(st.lists(st.sampled_from(possible), unique=True, max_size=12)) if possible else []
    assert_deliverable(source, french.restore(source, Draft(words, alignment, [None] * len(words))))


@settings(max_examples=150)
@given(tagged_segments(), tagged_segments())
def test_so_it_does_from_any_stored_translation(french, segment, stored):
    source = french.source.prepare(segment)
    assert_deliverable(source, french.reuse(source, source, french.target.prepare(stored), []))
