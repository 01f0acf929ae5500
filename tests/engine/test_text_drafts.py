"""A mode may give finished text, which must reach the user as it is, or else give way."""

from collections import Counter

import pytest
from sacrebleu import corpus_bleu

from tmgraft import Engine
from tmgraft.drafting.mode import Mode
from tmgraft.formats.memories import read_memories
from tmgraft.text.prepare import plain_text
from tmgraft.text.types import TextDraft

pytestmark = pytest.mark.xdist_group("gnome")


def with_mode(engine, drafts_of):
    """Add the mode `text`, and return the size of each batch that it is given."""
    batches = []

    class TextMode(Mode):
        def drafts_paragraph(self, paragraph):
            return True

        def draft(self, sentences):
            batches.append(len(sentences))
            return [list(map(TextDraft, drafts_of(sentence))) for sentence in sentences]

    mode = engine._loaded_modes["text"] = TextMode(engine.models)
    mode.name, mode.fallback = "text", engine.load_mode("hybrid")
    return batches


@pytest.fixture(scope="module")
def test_set(shared):
    return list(read_memories([shared / "corpora/gnome-en-de/test.tmx.gz"], "en", "de", Counter()))


def test_the_references_come_through_unchanged_with_their_tags(gnome, test_set):
    engine, references = Engine.load(gnome), {unit.source: unit.target for unit in test_set}
    preparer = engine.models.restorer.target
    engine.settings["cleaning"]["max_words"] = 200  # the mode cannot give a reference sentence by sentence
    batches = with_mode(engine, lambda one: [one.markers.mark(preparer.prepare(references[one.entry.source]))])
    found = engine.translate([unit.source for unit in test_set], "text", threads=1)
    wanted = [references[unit.source].native() for unit in test_set]
    changed = [
        (one.translation, own)
        for one, own in zip(found, wanted, strict=True)
        if one.translation not in (own, one.source)
    ]
    assert len(changed) <= 0.005 * len(found), changed
    assert sum(bool(one.warnings) for one in found) < 0.08 * len(found)
    assert max(batches) > 50


@pytest.mark.parametrize(
    "unsound", ["Öffnen Sie den Ordner.", "<1/> <1/> öffnen", "", "Open the folder <1/> in a new window."]
)
def test_a_draft_that_fails_a_check_gives_way_to_the_next_and_then_to_the_next_modes(gnome, unsound):
    engine, source, drafts = Engine.load(gnome), "Open the folder {name} in a new window.", [unsound]
    with_mode(engine, lambda _: drafts)
    assert engine.translate([source], "text") == engine.translate([source], "hybrid")
    drafts.append("Den ORDNER  <1/> in einem neuen Fenster öffnen .")
    (found,) = engine.translate([source], "text")
    assert (found.mode, found.translation) == ("text", "Den ORDNER  {name} in einem neuen Fenster öffnen .")


def test_hybrid_keeps_its_bleu_on_a_small_corpus(gnome, test_set):
    """The quick build scores 27.9 below 100%."""
    found = Engine.load(gnome).translate([unit.source for unit in test_set], "hybrid")
    pairs = [(one.text, plain_text(unit.target)) for one, unit in zip(found, test_set, strict=True) if one.fms < 100]
    texts, references = zip(*pairs, strict=True)
    assert corpus_bleu(texts, [references], lowercase=True).score > 25.9
