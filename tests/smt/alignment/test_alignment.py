import numpy as np
import pytest

from tmgraft.core.errors import InputError
from tmgraft.formats.models.corpus import Corpus, Links
from tmgraft.formats.models.text_files import read_model_lines
from tmgraft.smt.alignment.directions import align_direction, align_parts
from tmgraft.smt.alignment.incremental import align_incrementally
from tmgraft.smt.alignment.settings import AlignmentSettings
from tmgraft.smt.alignment.symmetrise import symmetrise
from tmgraft.smt.lexicon import Lexicon
from tmgraft.smt.lexicon_text import read_lexicon_rows, read_lexicons, write_lexicons
from tmgraft.smt.moses.giza import read_a3


def cipher_corpus(size):
    """Word `s3` translates as `t3`, and the last two words change places."""
    random = np.random.default_rng(0)
    rows = [random.choice(15, random.integers(3, 7), replace=False).tolist() for _ in range(size)]
    targets = [[f"t{n}" for n in [*row[:-2], row[-1], row[-2]]] for row in rows]
    return Corpus.from_words([[f"s{n}" for n in row] for row in rows], targets)


def share_right(aligned):
    pairs = zip(aligned.source, aligned.target, aligned.links, strict=True)
    right = sum(source[i][1:] == target[j][1:] for source, target, links in pairs for i, j in links)
    return right / max(len(aligned.source.words), len(aligned.links.links))


def aligned_by(corpus, settings):
    return symmetrise(corpus, *(align_direction(corpus, way, settings) for way in ("forward", "backward")))


@pytest.mark.parametrize("model", ["gibbs", "eflomal", "ibm4", "hmm", "fast_align"])
def test_each_model_learns_a_cipher_and_repeats_itself(model):
    first, second = (aligned_by(cipher_corpus(150), AlignmentSettings(model)) for _ in range(2))
    assert share_right(first) > 0.95
    assert np.array_equal(first.links.links, second.links.links)


def test_parts_are_aligned_alike_however_they_are_shared_among_jobs():
    corpus, settings = cipher_corpus(450), AlignmentSettings(part_size=150)
    whole = align_direction(corpus, "forward", settings)
    for jobs in (2, 4):
        links = Links.joined([align_parts(corpus, "forward", settings, 1.0, (job, jobs)) for job in range(jobs)])
        assert [row.tolist() for row in links] == [row.tolist() for row in whole.links]
    assert share_right(whole) > 0.95
    first = align_direction(corpus.take(np.arange(150)), "forward", settings)
    assert np.array_equal(first.links.links, whole.sliced(slice(0, 150)).links.links)


def test_word_order_settles_the_links_of_a_repeated_word():
    rows = np.random.default_rng(0).integers(4, size=(300, 8)).tolist()
    corpus = Corpus.from_words(*([[f"{side}{n}" for n in row] for row in rows] for side in "st"))
    links = aligned_by(corpus, AlignmentSettings()).links.links
    assert np.count_nonzero(links[:, 0] == links[:, 1]) > 0.98 * max(len(links), 300 * 8)


def test_new_pairs_are_aligned_from_the_old_and_old_links_stay():
    corpus = cipher_corpus(200)
    old = aligned_by(corpus.take(np.arange(0, 200, 2)), AlignmentSettings("hmm"))
    updated = align_incrementally(corpus.take(np.arange(10, 200)), old, AlignmentSettings())
    assert share_right(updated) > 0.95
    assert np.array_equal(updated.links[0], old.links[5])


@pytest.mark.parametrize(
    ("heuristic", "anchors", "expected"),
    [
        ("intersection", [], [(0, 0)]),
        ("grow-diag", [], [(0, 0), (0, 1)]),
        ("grow-diag-final-and", [], [(0, 0), (0, 1), (3, 3)]),
        ("union", [], [(0, 0), (0, 1), (2, 3), (3, 3)]),
        ("union", [(0, 3)], [(0, 3)]),
    ],
)
def test_heuristics_and_anchors(heuristic, anchors, expected):
    links = (anchors, [(0, 0), (0, 1), (3, 3)], [(0, 0), (2, 3)])
    parts = [Corpus.from_words(["abcd"], ["wxyz"], Links.from_rows([row])) for row in links]
    assert sorted(map(tuple, symmetrise(*parts, heuristic).links[0].tolist())) == expected


def test_lexicons_count_null_and_survive_both_formats(tmp_path):
    corpus = Corpus.from_words(["ab", "a"], ["x", "yz"], Links.from_rows([[(0, 0)], [(0, 0)]]))
    Lexicon.count(corpus).save(tmp_path)
    write_lexicons(Lexicon.load(tmp_path), tmp_path)
    forward, _ = read_lexicons(tmp_path / "lex.f2e", tmp_path / "lex.e2f").matrices("abq", "xz")
    assert forward.tolist() == [[0.5, 0, 0], [0, 0, 1], [0, 0, 0], [0, 1, 0]]
    assert list(read_lexicon_rows(tmp_path / "monolingual")) == [("a", "a", 1), ("b", "b", 1)]
    (tmp_path / "lex.f2e").write_text("x a 0.5\nx 2\n")
    with pytest.raises(InputError, match="line 2"):
        read_lexicons(tmp_path / "lex.f2e", tmp_path / "lex.e2f")


def test_symmetrisation_and_lexicons_equal_those_of_moses(shared, tmp_path):
    def lines(name):
        return [line for _, line in read_model_lines(shared / "reference" / "moses" / name)]

    def giza(name):
        return [links for _, links in read_a3(shared / "reference" / "moses" / name)]

    words = [[line.split() for line in lines(name)] for name in ("corpus.en.gz", "corpus.fr.gz")]
    forward = Links.from_rows(giza("fr-en.A3.final.gz"))
    backward = Links.from_rows([[link[::-1] for link in row] for row in giza("en-fr.A3.final.gz")])
    aligned = symmetrise(*(Corpus.from_words(*words, links) for links in (None, forward, backward)))
    found = [{f"{i}-{j}" for i, j in row} for row in aligned.links]
    assert found == [set(line.split()) for line in lines("aligned.grow-diag-final-and.gz")]
    write_lexicons(Lexicon.count(aligned), tmp_path)
    for name in ("lex.f2e", "lex.e2f"):
        paths = (tmp_path / name, shared / "reference" / "moses" / f"{name}.gz")
        ours, theirs = ({row[:2]: row[2] for row in read_lexicon_rows(path)} for path in paths)
        assert ours == pytest.approx(theirs, rel=1e-4)
