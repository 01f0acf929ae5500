"""Count what the checks need from a word-aligned memory."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from tmgraft.checks.evidence import (
    LINK,
    STEM,
    StemLexicon,
    count_clear_meetings,
    count_meetings,
    weigh_evidence,
)
from tmgraft.checks.language import has_twin
from tmgraft.checks.model import CheckModel, digest_of_words
from tmgraft.checks.negation_learning import learn_negations
from tmgraft.checks.scores import Bigrams, length_deviations
from tmgraft.checks.stems import UNSEEN, Vocabulary, Words, spelling
from tmgraft.core.arrays import Array, batches, offsets_of, ranked
from tmgraft.formats.models.corpus import Corpus, Sentences
from tmgraft.smt.lexicon import word_pair_counts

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
BATCH = 20_000


class _Text(NamedTuple):
    corpus: Corpus
    source: Vocabulary
    target: Vocabulary

    def parts(self) -> Iterator[tuple[Corpus, tuple[Words, Words]]]:
        """A word's record is large, so only one part of the corpus has them at a time."""
        for part in map(self.corpus.sliced, batches(len(self.corpus), BATCH)):
            yield part, (self.source.encode_ids(part.source), self.target.encode_ids(part.target))


def learn_checks(aligned: Corpus, languages: tuple[str, str], training: Array | None = None) -> CheckModel:
    """A pair counts once, however it is tagged. An untranslated copy says nothing of either language's wording.

    `training` has the rows to learn from, if not all.
    """
    digests, is_copy = np.empty(len(aligned), np.uint64), np.empty(len(aligned), np.bool_)
    for row, pair in enumerate(zip(aligned.source, aligned.target, strict=True)):
        digests[row], is_copy[row] = digest_of_words(pair), pair[0] == pair[1]
    training = np.arange(len(aligned)) if training is None else training
    counted, firsts = np.unique(digests[training], return_index=True)
    rows = training[firsts]
    is_used = ~is_copy[rows] | is_copy[rows].all()
    corpus = aligned.take(np.sort(rows[is_used]))
    source, target = (
        Vocabulary(side.vocabulary, np.bincount(side.words, minlength=len(side.vocabulary)))
        for side in (corpus.source, corpus.target)
    )
    text = _Text(corpus, source, target)
    ratio = float(target.rows["characters"] @ target.counts / (source.rows["characters"] @ source.counts))
    deviations = np.concatenate([length_deviations(*words, ratio) for _, words in text.parts()])
    spread = float(np.median(np.abs(deviations))) / MEDIAN_DEVIATION
    return CheckModel(
        source,
        target,
        _lexicon(text),
        _bigrams(corpus.target),
        _copying(corpus, target),
        counted[is_used],
        learn_negations(corpus, languages),
        round(ratio, 4),
        round(max(spread, LEAST_SPREAD), 4),
    )


def _lexicon(text: _Text) -> StemLexicon:
    corpus, *vocabularies = text
    sizes = [len(vocabulary.stems) for vocabulary in vocabularies]
    ends, linked = _stem_links(text, sizes[1])
    first = offsets_of(np.bincount(ends[0], minlength=sizes[0])).astype(np.int32)
    sides, links = [np.zeros(size, STEM) for size in sizes], np.zeros(len(linked), LINK)
    lexicon = StemLexicon(sides[0], sides[1], first, ends[1].astype(np.int32), links)
    counts = [
        np.sum(side, axis=0)
        for side in zip(*(count_meetings(lexicon, *words) for _, words in text.parts()), strict=True)
    ]
    links["linked"] = linked = np.minimum(linked, links["met"])
    clear = np.minimum(linked, sum(count_clear_meetings(lexicon, *words) for _, words in text.parts()))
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
    evidence = zip(*(_evidence_by_stem(lexicon, words) for _, words in text.parts()), strict=True)
    unseen = [
        np.array([(UNSEEN_SHARE, 0, _fill_rates(stems, found, count, own > FUNCTION_LETTERS), True, False, 0)], STEM)
        for stems, found, count, own in zip(sides, evidence, counts, letters, strict=True)
    ]
    links["is_sure"] &= is_cognate | (clear > 1) | (np.minimum(counts[0][ends[0]], counts[1][ends[1]]) <= RARE)
    return lexicon._replace(source=np.append(sides[0], unseen[0]), target=np.append(sides[1], unseen[1]))


def _stem_links(text: _Text, width: int) -> tuple[tuple[Array, Array], Array]:
    """The two stems of each distinct link, sorted, and its count."""
    pairs, counts = word_pair_counts(text.corpus)
    is_link = (pairs < [len(text.source.words), len(text.target.words)]).all(axis=1)
    ours, theirs = text.source.rows["stems"][pairs[is_link, 0]], text.target.rows["stems"][pairs[is_link, 1]]
    rows, i, j = np.nonzero((ours != UNSEEN)[:, :, None] & (theirs != UNSEEN)[:, None, :])
    keys, numbers = ranked(ours[rows, i] * np.int64(width) + theirs[rows, j])
    return np.divmod(keys, width), np.bincount(numbers, counts[is_link][rows]).astype(np.float32)


def _evidence_by_stem(lexicon: StemLexicon, words: tuple[Words, Words]) -> list[tuple[Array, Array, Array]]:
    """For each side, every stem of its text, with its likelihood ratio and whether it is rendered."""
    evidence, stems = (
        weigh_evidence(lexicon, *words, np.ones(len(words[0].offsets) - 1, np.bool_)),
        [one.rows["stems"].ravel() for one in words],
    )
    places = [np.flatnonzero(own != UNSEEN) for own in stems]
    return [
        (own[at], found.ratios.take(at), found.is_rendered.take(at))
        for own, found, at in zip(stems, evidence, places, strict=True)
    ]


def _fill_rates(
    stems: Array, evidence: Sequence[tuple[Array, Array, Array]], sentences: Array, is_long: Array
) -> float:
    """`unrendered` is fitted by expectation maximisation, each pair being judged by the others.

    Returns that of the stems seen once, which without their own pair are as good as unseen.
    """
    seen, ratios, is_rendered = map(np.concatenate, zip(*evidence, strict=True))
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
    rendered = np.bincount(seen, is_rendered, len(stems))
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
    twins = np.array([target.ids.get(word, UNSEEN) for word in corpus.source.vocabulary], np.int32)
    return np.bincount(corpus.source.words[has_twin(corpus.source, corpus.target, twins)], minlength=len(twins)).astype(
        np.int32
    )
