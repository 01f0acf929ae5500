import json
import shutil

import numpy as np
import pytest

from tmgraft import Engine
from tmgraft.adaptation.phrases import DISCOUNT, STRENGTH
from tmgraft.cli.main import main
from tmgraft.formats.segment import Segment, Unit
from tmgraft.modes.hybrid.agreement import LIFTED
from tmgraft.smt.decoder.features import DIRECT_PHRASE


@pytest.fixture
def engine(built, tmp_path):
    return Engine.load(shutil.copytree(built / "results" / "engine", tmp_path / "engine"))


def french(engine, text, **options):
    (found,) = engine.translate([text], **options)
    assert (found.error, found.warnings) == (None, [])
    return found.translation


def test_a_corrected_term_is_used_in_another_sentence_at_once_and_after_a_restart(engine):
    other = "Rename the folder %s"
    assert french(engine, other) == "Renommer le dossier %s"
    engine.correct("The folder is empty.", "Le répertoire est vide.")
    assert french(engine, other) == french(Engine.load(engine.folder), other) == "Renommer le répertoire %s"


def test_the_newest_wording_wins_and_a_withdrawn_one_is_forgotten(engine):
    for verb, verbe in (("Open", "Ouvrir"), ("Copy", "Copier"), ("Save", "Enregistrer")):
        engine.correct(f"{verb} the folder", f"{verbe} le répertoire")
    engine.correct("The folder is empty.", "Le classeur est vide.")
    assert french(engine, "Rename the folder %s") == "Renommer le classeur %s"
    engine.withdraw(engine.corrections()[0]["id"])
    assert french(engine, "Rename the folder %s") == "Renommer le répertoire %s"


def test_a_rephrased_sentence_overrules_its_noun_but_no_other_word_until_a_second_agrees(engine):
    other = "Print the chart %s"
    engine.correct("Print the folder.", "Tirer le répertoire.")
    assert french(engine, "The folder %s is empty.").count("répertoire") == 1
    assert not engine.translator().matcher.match(prepared(engine, other)).adaptation.terms
    engine.correct("Print the style.", "Tirer le modèle.")
    assert french(engine, other) == "Tirer le diagramme %s"


def prepared(engine, text):
    return engine.models.restorer.source.prepare(Segment(text))


def test_new_words_keep_their_case_and_a_near_match_of_a_correction_follows_it(engine):
    engine.correct("Print the gadget with great care.", "Imprimer le BiDule avec un soin infini.")
    assert french(engine, "Copy the gadget with great care.") == "Copier le BiDule avec un soin infini."


def test_a_correction_takes_other_values(engine):
    engine.correct("Wait 5 ages", "Patientez 5 siècles")
    assert french(engine, "Wait 12 ages") == "Patientez 12 siècles"


def test_a_corrected_copy_holds_for_its_own_source_alone(engine):
    engine.correct("Open the folder", "Open the folder")
    assert [french(engine, text) for text in ("Open the folder", "Open the folder %s")] == [
        "Open the folder",
        "Ouvrir le dossier %s",
    ]


PO = """
msgid "The folder is empty."
msgstr "Le répertoire est vide."

#, fuzzy
msgid "The chart is empty."
msgstr "Le camembert est vide."

msgid "Rename the folder %s"
msgstr ""

msgid "Rename the chart %s"
msgstr ""
"""
XLIFF = """<xliff version="1.2"><file><body>
<trans-unit id="1"><source>The folder is empty.</source>
<target state="final">Le répertoire est vide.</target></trans-unit>
<trans-unit id="2"><source>The chart is empty.</source>
<target state="needs-review-translation">Le camembert est vide.</target></trans-unit>
<trans-unit id="3"><source>Rename the folder %s</source></trans-unit>
<trans-unit id="4"><source>Rename the chart %s</source></trans-unit>
</body></file></xliff>"""


@pytest.mark.parametrize(("name", "text"), [("fr.po", PO), ("fr.xlf", XLIFF)])
def test_a_files_confirmed_units_serve_that_job_alone(engine, tmp_path, capsys, name, text):
    (tmp_path / name).write_text(text, encoding="utf-8")
    main(["translate", str(engine.folder), str(tmp_path / name), "--json"])
    found = [json.loads(line)["text"] for line in capsys.readouterr().out.splitlines()]
    assert found == ["Renommer le répertoire %s", "Renommer le diagramme %s"]
    assert (
        french(engine, "Rename the folder %s", confirmed=[("The folder", "Le classeur")]) == "Renommer le classeur %s"
    )
    assert (french(engine, "Rename the folder %s"), engine.corrections()) == ("Renommer le dossier %s", [])


def test_corrections_are_listed_and_withdrawn_from_the_command_line(engine, capsys):
    engine.correct("Two\nlines", "Deux\nlignes")
    assert main(["corrections", str(engine.folder)]) == 0
    (line,) = capsys.readouterr().out.splitlines()
    assert line.endswith('"Two\\nlines" → "Deux\\nlignes"')
    command = ["corrections", str(engine.folder), "--withdraw", line.split()[0]]
    assert (main(command), engine.corrections(), main(command)) == (0, [], 1)
    assert "no correction" in capsys.readouterr().err


def counted_in(engine, text, corrections):
    translator = engine.translator("hybrid")
    translator.matcher.pin([Unit(Segment(source), Segment(target)) for source, target in corrections])
    sentence = translator.matcher.match(engine.models.restorer.source.prepare(Segment(text)))
    return translator.drafter.search_space(sentence)


def probabilities(space, start, stop):
    return {
        " ".join(space.vocabulary.words(space.options.words[first : first + count].tolist())): np.exp(
            values[DIRECT_PHRASE]
        )
        for (*span, first, count, _, _), values in zip(space.options.rows.tolist(), space.options.features, strict=True)
        if span == [start, stop]
    }


def test_a_new_pairs_phrases_are_counted_in_with_the_tables(engine):
    known = engine.models.phrases.frequency("folder")
    before = probabilities(counted_in(engine, "Rename the folder", []), 2, 3)
    after = probabilities(counted_in(engine, "Rename the folder", [("Open the folder", "Ouvrir le bac")]), 2, 3)
    assert after["dossier"] == pytest.approx(before["dossier"] * known / (known + STRENGTH), rel=1e-4)
    assert after["bac"] == pytest.approx(STRENGTH * (1 - DISCOUNT) / (known + STRENGTH), rel=1e-4)


def test_only_new_ngrams_that_render_the_input_are_lifted(engine):
    space = counted_in(engine, "Rename the yellow folder", [("Open the yellow folder", "Ouvrir le dossier jaune")])
    fragments = space.adapted.fragments
    lifts = dict(zip(space.vocabulary.words(fragments["word"].tolist()), fragments["lifts"].sum(axis=1), strict=True))
    assert ("ouvrir" in lifts, lifts["dossier"] < 0.3, lifts["jaune"] > 3) == (False, True, True)
    assert space.automaton.features[:, LIFTED].max() >= lifts["jaune"] - 1e-4


def test_a_word_that_a_new_pair_leaves_out_is_in_none_of_its_phrases(engine):
    space = counted_in(engine, "Copy the folder gizmo", [("Open the folder gizmo", "Ouvrir le dossier")])
    assert probabilities(space, 1, 4) == probabilities(space, 2, 4) == {}


def test_after_the_old_wording_was_confirmed_only_a_post_edit_overrules_it(engine):
    other = "The folder %s is empty."
    engine.correct("Copy the folder.", "Copier le dossier.")
    engine.correct("Folder", "Répertoire")
    assert "dossier" in french(engine, other)
    engine.correct("Print the folder.", "Imprimer le classeur.")
    assert "classeur" in french(engine, other)


def test_a_later_correction_that_says_nothing_of_a_term_leaves_it_in_force(engine):
    engine.correct("The folder is empty.", "Le répertoire est vide.")
    engine.correct("Copy the folder.", "Copier.")
    assert french(engine, "Rename the folder %s") == "Renommer le répertoire %s"


def test_an_auxiliary_is_not_taken_for_the_corrected_term(gnome):
    confirmed = [("Could not create the folder.", "Das Verzeichnis konnte nicht erstellt werden.")]
    assert "Verzeichnis" in Engine.load(gnome).translate(["Select a folder."], confirmed=confirmed)[0].text


@pytest.mark.parametrize(
    ("source", "correction", "other", "wanted"),
    [
        ("The folder is empty.", "Le répertoire est vide.", "Rename 99 folders now", "99 répertoires"),
        ("Copy 99 folders", "Copier 99 répertoires", "Rename the folder %s", "le répertoire %s"),
    ],
)
def test_a_corrected_term_holds_in_its_other_number_with_a_warning(engine, source, correction, other, wanted):
    engine.correct(source, correction)
    (found,) = engine.translate([other])
    assert wanted in found.text and "in its other number" in str(found.warnings)
