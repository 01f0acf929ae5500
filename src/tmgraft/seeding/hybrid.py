"""Mode `hybrid`: the nearest stored pairs and the phrase table compete inside one search."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tmgraft.formats.arrays import Array
from tmgraft.seeding.agreement import AGREEMENT_FEATURES, agreement_automaton
from tmgraft.seeding.examples import Examples
from tmgraft.seeding.fragments import FRAGMENT_FEATURES, WIDTH, add_fragments
from tmgraft.seeding.grafting import Plan, Stored, direct_plan, stored_part, xml_plan
from tmgraft.seeding.neighbours import find_neighbours
from tmgraft.seeding.patching import patch_plan
from tmgraft.seeding.rescoring import RESCORING_FEATURES, rescoring_features
from tmgraft.smt.decoder.automaton import Automaton
from tmgraft.smt.decoder.decoder import Decoder, NBest
from tmgraft.smt.decoder.features import FIRST_OPTION_FEATURE, MOSES_WEIGHTS, OPTION_FEATURES
from tmgraft.smt.decoder.options import FORCED, FRAGMENT, GRAFT, PHRASE, Options, given_options, join_options
from tmgraft.smt.decoder.search import NONE
from tmgraft.smt.decoder.vocabulary import OutputVocabulary
from tmgraft.smt.phrases.table import MISSING
from tmgraft.text.brackets import is_balanced
from tmgraft.text.types import Draft, Prepared, Term, is_class_word

SEARCH_FEATURES = (*MOSES_WEIGHTS, *FRAGMENT_FEATURES, *AGREEMENT_FEATURES)
ALL_FEATURES = (*SEARCH_FEATURES, *RESCORING_FEATURES)
# Each feature has two weights, for inputs far from the memory and near to it. Between these likenesses they are mixed.
HYBRID_FEATURES = tuple(f"{regime}.{name}" for regime in ("far", "near") for name in ALL_FEATURES)
FAR, NEAR = 0.35, 0.85
RESCORED = 50
# From this likeness on, a span counts as coming from the memory; and from the next, the `xml` output competes.
ORIGIN_LIKENESS, GRAFT_LIKENESS = 0.5, 0.6

TELLING_FEATURES = ("direct_phrase", "direct_lexical", "inverse_lexical", "phrase_penalty", "supported", "seen_once")


class Neighbours(NamedTuple):
    """Rows of the examples, nearest first, and their likeness to the input from 0 to 1."""

    rows: Array
    likenesses: Array

    @property
    def best(self) -> float:
        return float(self.likenesses[0]) if len(self.rows) else 0.0


class Contest(NamedTuple):
    """All that competes for one input. It does not depend on the weights."""

    plan: Plan
    neighbours: Neighbours
    options: Options
    vocabulary: OutputVocabulary
    automaton: Automaton
    support: Array
    grafts: list[Draft]


class HybridTranslator:
    """`decoder` must have been given the examples' target vocabulary. `stored` looks a pair up by its id."""

    def __init__(self, decoder: Decoder, examples: Examples, stored: Callable[[int], Stored | None]) -> None:
        self.decoder, self.examples, self._stored = decoder, examples, stored
        sides = (examples.source_vocabulary, examples.target_vocabulary)
        found = [[(n, word) for n, word in enumerate(words) if is_class_word(word)] for words in sides]
        classes = sorted({word for side in found for _, word in side})
        self._marks = np.zeros((2, max(map(len, sides))), np.int64)
        for side, places in enumerate(found):
            for number, word in places:
                self._marks[side, number] = 1 << 8 * classes.index(word) % 56
        self._hidden = lru_cache(maxsize=4)(lambda ids: np.isin(examples.ids, np.array(list(ids), np.uint64)))

    def neighbours(self, source: Prepared, match_ids: Sequence[int], count: int, exclude: frozenset[int]) -> Neighbours:
        given = np.array([row for row in map(self.examples.row, match_ids) if row is not None], np.int32)
        words = self.examples.encode(source.words)
        return Neighbours(*find_neighbours(self.examples.arrays, words, given, self._hidden(exclude), count))

    def stored(self, neighbours: Neighbours, index: int) -> Stored | None:
        return self._stored(int(self.examples.ids[neighbours.rows[index]]))

    def contest(self, source: Prepared, neighbours: Neighbours, terms: Sequence[Term] = ()) -> Contest:
        plan, words = direct_plan(source, terms), self.examples.encode(source.words)
        base, vocabulary = self.decoder.options(plan.request)
        for term in terms:
            words[term.start : term.stop] = MISSING
        examples, output_ids, table = self.examples.arrays, self.decoder.other_ids, self.decoder.tables[PHRASE].arrays
        *fields, support = add_fragments(base, table, examples, output_ids, words, self._marks, *neighbours)
        options = Options(*fields)
        grafts: list[Draft] = []
        if neighbours.best >= GRAFT_LIKENESS and (match := self.stored(neighbours, 0)):
            plans = {"graft": xml_plan(source, match, terms)} | ({} if terms else {"patch": patch_plan(source, match)})
            for feature, whole in plans.items():
                graft, option = self._graft(whole, feature, len(source.words), vocabulary, neighbours.best)
                option.rows["reference"] = len(grafts)
                options = join_options(options, option)
                grafts.append(graft)
        automaton = Automaton(*agreement_automaton(examples, output_ids, words, *neighbours, options.words))
        return Contest(plan, neighbours, options, vocabulary, automaton, support, grafts)

    def search(self, contest: Contest, weights: Array, count: int = RESCORED) -> NBest:
        """The search's best `count` translations, ranked again with the features of whole translations."""
        options, searched = contest.options, len(SEARCH_FEATURES)
        size, near = len(contest.plan.order), min(max((contest.neighbours.best - FAR) / (NEAR - FAR), 0), 1)
        weights = (1 - near) * weights[: len(ALL_FEATURES)] + near * weights[len(ALL_FEATURES) :]
        found = self.decoder.search(size, options, contest.vocabulary, contest.automaton, weights[:searched], count)
        stored = self.examples.arrays, self.decoder.other_ids, *contest.neighbours
        more = rescoring_features(options, found.paths, found.scores, *stored)
        scores = found.scores + (more * weights[searched:]).sum(axis=1)
        order = np.argsort(-scores, kind="stable")
        features = np.hstack([found.features, more])[order]
        features = np.hstack([(1 - near) * features, near * features])
        return found._replace(paths=found.paths[order], features=features, scores=scores[order])

    def best(self, contest: Contest, weights: Array) -> NBest:
        """The best translation that leaves no bracket open, if the input leaves none and the list has such a one."""
        found = self.search(contest, weights)
        if not is_balanced(contest.plan.request.words):
            return found
        rank = next((rank for rank in range(len(found.paths)) if is_balanced(found.words(rank))), 0)
        return found._replace(paths=found.paths[rank:], features=found.features[rank:], scores=found.scores[rank:])

    def draft(self, contest: Contest, nbest: NBest) -> Draft:
        draft = Draft([], [], [])
        matches: dict[int, Stored | None] = {}
        for index, step in zip(nbest.paths[0].tolist(), nbest.steps(), strict=False):
            if step.kind == GRAFT:
                return contest.grafts[step.reference]
            links = [(step.start + source, target) for source, target in self.decoder.links(step)]
            part = Draft(step.words, links or [(step.start, 0)], [None] * len(step.words))
            neighbour, first, target_start, _, _ = contest.support[index].item()
            is_near = neighbour != NONE and contest.neighbours.likenesses[neighbour] >= ORIGIN_LIKENESS
            if step.kind == FORCED:
                part = contest.plan.forced[step.reference]
            elif is_near or step.kind == FRAGMENT:
                if neighbour not in matches:
                    matches[neighbour] = self.stored(contest.neighbours, neighbour)
                spans = (first, first + step.stop - step.start), (target_start, target_start + len(step.words))
                if (match := matches[neighbour]) and list(match.target.words[slice(*spans[1])]) == step.words:
                    part = stored_part(match, step.start, *spans)
            draft.extend(part)
        return draft

    def evidence(self, contest: Contest, best: NBest) -> dict[str, float]:
        """What the search knows about its result that tells how good that is."""
        per_word = best.features[0].reshape(2, -1).sum(axis=0) / len(contest.plan.order)
        values = dict(zip(ALL_FEATURES, per_word.tolist(), strict=True))
        return {name: values[name] for name in TELLING_FEATURES} | {"likeness": contest.neighbours.best}

    def _graft(
        self, plan: Plan, feature: str, size: int, vocabulary: OutputVocabulary, likeness: float
    ) -> tuple[Draft, Options]:
        """A plan's output as one option for the whole input, with the table scores of its free parts."""
        best = self.decoder.nbest(plan.request)
        draft, kept = plan.draft(self.decoder.output(best)), sum(len(part.words) for part in plan.forced)
        features, column = np.zeros((1, WIDTH), np.float32), OPTION_FEATURES + FRAGMENT_FEATURES.index(feature)
        features[0, :OPTION_FEATURES] = best.features[0, FIRST_OPTION_FEATURE:]
        features[0, column : column + 3] = 1, kept / 4, kept * (likeness - 0.7)
        return draft, given_options(GRAFT, [(0, size, vocabulary.ids(draft.words))])._replace(features=features)
