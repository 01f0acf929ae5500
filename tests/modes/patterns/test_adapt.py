from functools import cache

import pytest

from tmgraft.formats.segment import Segment
from tmgraft.transducers.cascade.adapt import ValueAdapter
from tmgraft.transducers.cascade.assembly import VALUE_STAGES, assemble_cascade
from tmgraft.transducers.cascade.shapes import ShapeIndex

DELETED = "Deleted 2 files on 9 June", "2 fichiers supprimés le 9 juin"


@pytest.fixture(scope="module")
def adapted(restorer_for):
    adapter_for = cache(
        lambda language: ValueAdapter(
            restorer_for("en", language), lambda: assemble_cascade("en", language, stages=VALUE_STAGES)
        )
    )

    def run(text, stored, language="fr", alignment=()):
        restorer = restorer_for("en", language)
        source, match = (restorer.source.prepare(Segment(one)) for one in (text, stored[0]))
        result = adapter_for(language).adapt(source, match, restorer.target.prepare(Segment(stored[1])), alignment)
        return result and restorer.reuse(source, *result).segment.native()

    return run


@pytest.mark.parametrize(
    ("text", "stored", "translation"),
    [
        ("Deleted 14 files on 3 May", DELETED, "14 fichiers supprimés le 3 mai"),
        ("Deleted 9 files on May 1, 2024", DELETED, "9 fichiers supprimés le 1er mai 2024"),
        ("Deleted three files on 22nd August", DELETED, "Trois fichiers supprimés le 22 août"),
        ("Due 3 May", ("Due June 1st", "Pour le 1er juin"), "Pour le 3 mai"),
        ("Friday is free", ("Monday is free", "Lundi est libre"), "Vendredi est libre"),
        ("Zoom 2.5", ("Zoom 1,000", "Zoom : 1\u202f000"), "Zoom : 2,5"),
        ("See /etc/b now", ("See http://a.org now", "Voir http://a.org"), "Voir /etc/b"),
        ("You may pay on 3 July", ("You may pay on 9 May", "Payez le 9 mai"), "Payez le 3 juillet"),
        ("In May 14 left", ("In June 2 left", "En juin, 2 départs"), "En mai, 14 départs"),
        ("On 01/02/2025", ("On 06/09/2024", "Le 09/06/2024"), "Le 02/01/2025"),
        ("Pay <b>May 3, 2024</b>!", ("Pay <b>9 June</b>!", "<b>Le 9 juin</b>, payez"), "<b>Le 3 mai 2024</b>, payez"),
        ("Deleted 14 folders on 3 May", DELETED, None),
        ("Deleted 14 files on Monday", DELETED, None),
        ("Due 3 May", ("Due 9 June", "Pour demain"), None),
        ("Get http://b.org", ("Get http://a.org", "Voir http://a.org (http://a.org)"), None),
    ],
)
def test_the_stored_translation_takes_the_new_values(adapted, text, stored, translation):
    assert adapted(text, stored) == translation


def test_german_dates(adapted):
    stored = "Deleted 2 files on 9 June.", "Am 9. Juni wurden 2 Dateien gelöscht."
    assert adapted("Deleted 14 files on 3 May.", stored, "de") == "Am 3. Mai wurden 14 Dateien gelöscht."


def test_equal_values_follow_the_alignment(adapted):
    stored = "Copy 2 to 2", "Vers 2 copier 2"
    assert adapted("Copy 5 to 7", stored, alignment=[(0, 2), (1, 3), (2, 0), (3, 1)]) == "Vers 7 copier 5"


def test_the_index_finds_segments_that_differ_only_in_values(cascade, english, tmp_path):
    texts = {2**64 - 1: "Due 9 June", 5: "Due tomorrow", 7: "Paid 9 June", 9: "9 June due"}
    ShapeIndex.build(cascade, ((number, english(text).words) for number, text in texts.items())).save(tmp_path)
    index = ShapeIndex.load(tmp_path, cascade)
    assert index.find(english("Due May 3rd, 2024").words) == [2**64 - 1]
    assert index.find(english("Due tomorrow").words) == index.find(english("Sent 9 June").words) == []
