"""Count what the checks need from a word-aligned memory."""

import numpy as np

from tmgraft.checks.evidence import (
    LINK,
    STEM,
    Evidence,
    StemLexicon,
    count_clear_meetings,
    count_meetings,
    weigh_evidence,
)
from tmgraft.checks.model import CheckModel, digest_of_words
from tmgraft.checks.negation_learning import learn_negations
from tmgraft.checks.scores import Bigrams, length_deviations
from tmgraft.checks.stems import MOST_STEMS, UNSEEN, Vocabulary, Words, spelling
from tmgraft.core.arrays import Array, offsets_of
from tmgraft.formats.models.corpus import Corpus, Sentences
from tmgraft.smt.lexicon import linked_positions

# A function word is short, and in more than this share of the sentences.
FUNCTION_SHARE, FUNCTION_LETTERS = 0.08, 3
# A link is plausible if it was made, with no far better one at hand, in this share of its stems' meetings.
SURE_OF_MEETINGS = 0.15
# It is sure if that happened twice, or if a stem is so rare that one link is all it can have.
RARE = 3
# A content stem is required if it has a plausible partner in this share of its sentences, or is rare.
REQUIRED_SHARE = 0.85
# But not if it goes unrendered this often, unless it has too few sentences for its translations to be known.
LITERAL, FEW = 0.15, 30
# A stem's rate of going unrendered starts as that of its band of frequency, which counts as so many sentences.
PRIOR_SENTENCES, BANDS, LEAST_UNRENDERED, ROUNDS = 3.0, 8, 0.004, 8
UNSEEN_SHARE = 1e-5
# The median absolute deviation of a normal distribution, in standard deviations.
MEDIAN_DEVIATION = 0.6745
# A memory of templates has nearly no spread of length, which says nothing about other translations.
LEAST_SPREAD = 0.5


def learn_checks(aligned: Corpus, languages: tuple[str, str]) -> CheckModel:
    """A pair counts once, however it is tagged. An untranslated copy says nothing of either language's wording."""
    rows: dict[int, int] = {}
    is_copy = np.zeros(len(aligned), np.bool_)
    for row, pair in enumerate(zip(aligned.source, aligned.target, strict=True)):
        is_copy[row] = pair[0] == pair[1]
        rows.setdefault(digest_of_words(pair), row)
    counted = {digest: row for digest, row in rows.items() if not is_copy[row]} or rows
    corpus = aligned.take(np.array(list(counted.values()), np.int64))
    source, target = (
        Vocabulary(side.vocabulary, np.bincount(side.words, minlength=len(side.vocabulary)))
        for side in (corpus.source, corpus.target)
    )
    words = (
        Words(source.rows[corpus.source.words], corpus.source.offsets),
        Words(target.rows[corpus.target.words], corpus.target.offsets),
    )
    ratio = float(words[1].rows["characters"].sum() / words[0].rows["characters"].sum())
    spread = float(np.median(np.abs(length_deviations(*words, ratio)))) / MEDIAN_DEVIATION
    return CheckModel(
        source,
        target,
        _lexicon(corpus, (source, target), words),
        _bigrams(corpus.target),
        _copying(corpus, target),
        np.array(sorted(counted), np.uint64),
        learn_negations(corpus, languages),
        round(ratio, 4),
        round(max(spread, LEAST_SPREAD), 4),
    )


def _lexicon(corpus: Corpus, vocabularies: tuple[Vocabulary, Vocabulary], words: tuple[Words, Words]) -> StemLexicon:
    sizes = [len(vocabulary.stems) for vocabulary in vocabularies]
    ends, linked = _stem_links(corpus, words, sizes[1])
    first = offsets_of(np.bincount(ends[0], minlength=sizes[0])).astype(np.int32)
    sides, links = [np.zeros(size, STEM) for size in sizes], np.zeros(len(linked), LINK)
    lexicon = StemLexicon(sides[0], sides[1], first, ends[1].astype(np.int32), links)
    counts = count_meetings(lexicon, *words)
    links["linked"] = linked = np.minimum(linked, links["met"])
    clear = np.minimum(linked, count_clear_meetings(lexicon, *words))
    spellings = [np.array(list(map(spelling, vocabulary.stems))) for vocabulary in vocabularies]
    is_cognate = spellings[0][ends[0]] == spellings[1][ends[1]]
    letters = [np.array([len(stem) * stem[0].isalpha() for stem in one.stems]) for one in vocabularies]
    for stems, own, count, end in zip(sides, letters, counts, ends, strict=True):
        stems["share"], stems["total"] = (
            count / count.sum(),
            np.bincount(end, (linked - 0.5) * linked / links["met"], len(stems)),
        )
        stems["is_content"] = (own > FUNCTION_LETTERS) | ((own > 0) & (count <= FUNCTION_SHARE * len(corpus)))
    links["is_sure"] = is_cognate | (clear > 0) & (clear >= SURE_OF_MEETINGS * links["met"])
    evidence = weigh_evidence(lexicon, *words, np.ones(len(corpus), np.bool_))
    unseen = [
        np.array(
            [(UNSEEN_SHARE, 0, _fill_rates(stems, side, found, count, own > FUNCTION_LETTERS), True, False, 0)], STEM
        )
        for stems, side, found, count, own in zip(sides, words, evidence, counts, letters, strict=True)
    ]
    links["is_sure"] &= is_cognate | (clear > 1) | (np.minimum(counts[0][ends[0]], counts[1][ends[1]]) <= RARE)
    return lexicon._replace(source=np.append(sides[0], unseen[0]), target=np.append(sides[1], unseen[1]))


def _stem_links(corpus: Corpus, words: tuple[Words, Words], width: int) -> tuple[tuple[Array, Array], Array]:
    """The two stems of each distinct link, sorted, and its count."""
    ours, theirs = (side.rows["stems"][ends] for side, ends in zip(words, linked_positions(corpus), strict=True))
    keys = [
        (ours[:, i] * np.int64(width) + theirs[:, j])[(ours[:, i] != UNSEEN) & (theirs[:, j] != UNSEEN)]
        for i in range(MOST_STEMS)
        for j in range(MOST_STEMS)
    ]
    distinct, counts = np.unique(np.concatenate(keys), return_counts=True)
    return np.divmod(distinct, width), counts.astype(np.float32)


def _fill_rates(stems: Array, words: Words, evidence: Evidence, sentences: Array, is_long: Array) -> float:
    """`unrendered` is fitted by expectation maximisation, each pair being judged by the others.

    Returns that of the stems seen once, which without their own pair are as good as unseen.
    """
    present = words.rows["stems"] != UNSEEN
    seen, ratios = words.rows["stems"][present], evidence.ratios[present]
    counts = np.bincount(seen, minlength=len(stems))
    # A stem's own sentences were judged as if it were one rarer, so its prior is that of the next frequency up.
    bands, next_bands = (np.minimum(np.log2(counts + more).astype(int), BANDS - 1) for more in (0, 1))
    rates, sizes = np.full(len(stems), 0.3), np.bincount(bands, counts, BANDS)
    for _ in range(ROUNDS):
        own = rates[seen]
        expected = np.bincount(seen, own / (own + (1 - own) * ratios), len(stems))
        priors = (np.bincount(bands, expected, BANDS) + 0.5) / (sizes + 1)
        rates = (expected + PRIOR_SENTENCES * priors[next_bands]) / (counts + PRIOR_SENTENCES)
        rates = np.maximum(rates, LEAST_UNRENDERED)
    rendered = np.bincount(seen, evidence.is_rendered[present], len(stems))
    stems["unrendered"] = rates
    is_accounted_for = (rendered >= REQUIRED_SHARE * counts) | (sentences <= RARE)
    is_literal = (rates < LITERAL) | (is_long & (sentences <= FEW))
    stems["is_required"] = stems["is_content"] & is_accounted_for & is_literal
    return float(priors[0])


def _bigrams(sentences: Sentences) -> Bigrams:
    """After the edge, `word_counts` has the sum of all."""
    edge = len(sentences.vocabulary)
    text = np.insert(sentences.words.astype(np.int64), sentences.offsets, edge)
    keys, counts = np.unique(text[:-1] * (edge + 1) + text[1:], return_counts=True)
    left, right = np.divmod(keys, edge + 1)
    word_counts = np.append(np.bincount(text[1:], minlength=edge + 1), len(text) - 1)
    first, leaders = (
        offsets_of(np.bincount(left, minlength=edge + 1)).astype(np.int32),
        np.bincount(right, minlength=edge + 1),
    )
    return Bigrams(first, right.astype(np.int32), counts.astype(np.int32), word_counts, leaders.astype(np.int32))


def _copying(corpus: Corpus, target: Vocabulary) -> Array:
    """How often each source word stands in its translation too."""
    width, twins = len(target.words) + 1, np.array([target.ids.get(word, -1) for word in corpus.source.vocabulary])
    ours, theirs = (np.repeat(np.arange(len(corpus)), np.diff(side.offsets)) for side in (corpus.source, corpus.target))
    is_kept = np.isin(ours * width + twins[corpus.source.words], theirs * width + corpus.target.words)
    return np.bincount(corpus.source.words, is_kept, len(twins)).astype(np.int32)
