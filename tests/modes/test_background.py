import numpy as np
import pytest

from tmgraft.adaptation.gaps.background import MOST, pool_counts
from tmgraft.formats.segment import Segment
from tmgraft.smt.decoder.features import DIRECT_PHRASE
from tmgraft.smt.decoder.options import BACKGROUND, PHRASE, given_options
from tmgraft.smt.phrases.table import entry_type
from tmgraft.text.prepare import Preparer
from tmgraft.text.usual_forms import count_forms, usual_forms


def table(kind, counts):
    options, entries = (
        given_options(kind, [(0, 1, [word]) for word in counts]),
        np.zeros(len(counts), entry_type(True, 1)),
    )
    entries["count"] = list(counts.values())
    options.features[:, DIRECT_PHRASE] = np.log(entries["count"] / entries["count"].sum())
    return options, entries


def test_any_amount_of_background_weighs_as_a_few_own_examples():
    (own, entries), (others, other_entries) = table(PHRASE, {1: 18, 2: 2}), table(BACKGROUND, {2: 9000, 3: 1000})
    assert pool_counts(own, others, entries, other_entries).tolist() == [1]
    found = np.exp([*own.features[:, DIRECT_PHRASE], others.features[1, DIRECT_PHRASE]])
    assert found == pytest.approx(np.array([18, 2 + 0.9 * MOST, 0.1 * MOST]) / (20 + MOST), rel=1e-4)


def test_a_usual_form_is_one_that_most_uses_inside_a_sentence_have():
    german = Preparer("de")
    texts = ["Neue Modelle laden", "Laden Sie die Modelle. Dann stellen", "alle Stellen", "Ein iPod"]
    counts = count_forms(german.prepare(Segment(text)) for text in texts)
    assert usual_forms([counts], german.lower) == {
        "modelle": "Modelle",
        "laden": "laden",
        "sie": "Sie",
        "die": "die",
        "ipod": "iPod",
    }
