import random
from collections import Counter

import pytest
from sample_memory import sample_pairs

from tmgraft.build.extraction import gather_units
from tmgraft.cli.main import main
from tmgraft.text.sentences import abbreviations_of, sentences_of
from tmgraft.treebank.documents import align_documents


def documents(folder, source, target):
    for name, text in (("source.txt", source), ("target.txt", target)):
        (folder / name).write_text(text, encoding="utf-8")
    return [(folder / "source.txt", folder / "target.txt")]


@pytest.mark.parametrize(
    "sentences",
    [
        ["Ask Mrs. J. Smith, e.g. by mail.", "Is it 3.5 cm?", "“Yes.”", "Go on."],
        ["開きます。", "「はい。」と答えます。"],
    ],
)
def test_a_paragraph_is_cut_into_sentences(sentences):
    assert sentences_of(" ".join(sentences)) == sentences


def test_a_languages_own_abbreviations_end_no_sentence():
    sentences = ["Dateien bzw. Ordner, ggf. Links.", "Dann weiter."]
    assert sentences_of(" ".join(sentences), abbreviations_of("de-CH")) == sentences
    assert len(sentences_of(" ".join(sentences), abbreviations_of("tlh"))) == 4


def test_sentences_of_equal_length_find_their_translations_past_omissions(tmp_path):
    pairs = [pair for pair in sample_pairs() if pair[0].endswith(".") and not set("<&") & set(pair[0])]
    random.Random(1).shuffle(pairs)
    kept = [pair for number, pair in enumerate(pairs) if number % 20 != 7]
    files = documents(tmp_path, " ".join(source for source, _ in pairs), "\n".join(target for _, target in kept))
    found = [(unit.source.text, unit.target.text) for unit in align_documents(files, "en", "fr", Counter())]
    assert len(set(found) & set(kept)) >= 0.93 * len(kept)
    assert all(any(target in text for _, text in found) for _, target in kept)


def test_two_sentences_may_have_one_translation_and_a_build_reads_them(tmp_path):
    source = "Welcome to version 7. Open the menu. Then choose a file. That is all for today, in 2031."
    target = "Bienvenue dans la version 7. Ouvrez le menu et choisissez un fichier. C’est tout pour ce jour, en 2031."
    settings = {"source": "en", "target": "fr", "input": {"encoding": None}}
    units = list(gather_units([], documents(tmp_path, source, target), [], settings, Counter()))
    assert [unit.source.text for unit in units][1] == "Open the menu. Then choose a file."


def test_the_command_prints_tmx_and_names_an_empty_document(tmp_path, capsys):
    for target, status in (("Ouvrir A & B.", 0), ("\n", 1)):
        ((first, second),) = documents(tmp_path, "Open A & B.", target)
        assert main(["align", str(first), str(second), "--source=en", "--target=fr"]) == status
    out, err = capsys.readouterr()
    assert "<seg>Ouvrir A &amp; B.</seg>" in out
    assert "target.txt holds no text" in err
