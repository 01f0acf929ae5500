"""Learn a memory's conventions of case, spacing, typography, number format and tag placement."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from tmgraft.core.arrays import Array
from tmgraft.formats.models.corpus import Corpus
from tmgraft.formats.segment import Unit
from tmgraft.text.case import case_features, case_of, first_sources, first_word, has_case
from tmgraft.text.case_learning import case_weights
from tmgraft.text.conventions import ConventionCounter
from tmgraft.text.meta_tags import bare_pair
from tmgraft.text.numbers import count_number_formats
from tmgraft.text.prepare import Preparer, tag_gaps, unmask
from tmgraft.text.restore import Restorer
from tmgraft.text.sentences import abbreviations_of
from tmgraft.text.spacing import count_spacing
from tmgraft.text.types import Prepared, is_class_word

# Segment ids are hashes, so the first segments are a fair sample.
SAMPLE_SEGMENTS = 30_000
# A convention needs this many examples, except in a memory with fewer segments than SMALL_MEMORY.
LEAST_EVIDENCE, SMALL_MEMORY = 3, 500


def learn_restorer(
    rows: Iterable[tuple[int, Unit]], aligned: Corpus, source: str, target: str, preparers: Sequence[Preparer] = ()
) -> Restorer:
    """Learn from the units that `aligned` has word links for."""
    source_preparer, target_preparer = preparers or (Preparer(source), Preparer(target))
    links = dict(zip(aligned.ids[:SAMPLE_SEGMENTS].tolist(), aligned.links, strict=False))
    spacing, numbers, spellings = ConventionCounter(), ConventionCounter(), ConventionCounter()
    apostrophes, edges = Counter({"'": 0, "’": 0}), (_Edges(), _Edges())
    shared_words: set[str] = set()
    features: list[Array] = []
    cases: list[int] = []
    for segment_id, unit in rows:
        if segment_id not in links:
            continue
        first, second, pairs = bare_pair(
            source_preparer.prepare(unit.source), target_preparer.prepare(unit.target), links[segment_id].tolist()
        )
        count_spacing(spacing, first, second)
        count_number_formats(numbers, first, second)
        edges[0].add(first)
        opened = edges[1].add(second)
        _count_spellings(spellings, apostrophes, second)
        shared_words.update(set(first.words).intersection(second.words))
        positions = [position for position, word in enumerate(second.words) if has_case(word)]
        if positions:
            sources = first_sources(len(second.words), pairs)
            features.append(np.array(case_features(first, second.words, sources, opened, positions), np.int32))
            cases += [case_of(second.tokens[position]) for position in positions]
    minimum = 1 if len(links) < SMALL_MEMORY else LEAST_EVIDENCE
    conventions = {
        "source": source,
        "target": target,
        "token_rules": {"source": source_preparer.rules._asdict(), "target": target_preparer.rules._asdict()},
        "abbreviations": sorted(abbreviations_of(source)),
        "spacing": spacing.conventions(minimum),
        "numbers": numbers.conventions(minimum),
        "spellings": {word: token for word, token in spellings.conventions().items() if token != unmask(word)},
        "shared_words": sorted(shared_words),
        "apostrophe": apostrophes.most_common(1)[0][0],
        "outside": [edge.shares() for edge in edges],
    }
    table = np.concatenate(features or [np.zeros((0, 0), np.int32)])
    return Restorer(conventions, case_weights(table, np.array(cases, np.int64)))


def _count_spellings(spellings: ConventionCounter, apostrophes: Counter[str], target: Prepared) -> None:
    """A capital, or all capitals, is left to the case model; only other spellings, such as `iPod`, are kept."""
    opening = first_word(target.words)
    for position, (word, token) in enumerate(zip(target.words, target.tokens, strict=True)):
        if len(word) > 1 and "'" in word:
            apostrophes["’" if "’" in token else "'"] += 1
        elif not is_class_word(word) and (position != opening or not token.istitle()):
            is_regular = has_case(word) and (token.isupper() or (token.istitle() and word.isalpha()))
            spellings.add([word], unmask(word) if is_regular else token)


class _Edges:
    """How often each word stands just before an opening tag, and just after one."""

    def __init__(self) -> None:
        self.before, self.after = Counter[str](), Counter[str]()

    def add(self, prepared: Prepared) -> set[int]:
        opened = {gap for tag, gap in zip(prepared.segment.tags, tag_gaps(prepared), strict=True) if tag.kind == "open"}
        for gap in opened.intersection(range(1, len(prepared.words))):
            self.before[prepared.words[gap - 1]] += 1
            self.after[prepared.words[gap]] += 1
        return opened

    def shares(self) -> dict[str, float]:
        shares = {word: count / (count + self.after[word] + 2) for word, count in self.before.items()}
        return {word: round(share, 2) for word, share in shares.items() if share > 0.7}
