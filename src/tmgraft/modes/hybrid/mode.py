"""One search over the phrase table's options and a patched match, scored by what the nearest stored pairs do."""

from functools import partial

import numpy as np

from tmgraft.adaptation.options import AdaptedOptions
from tmgraft.checks.coverage import COVERAGE_FEATURES, NO_STEMS, Coverage, lacking_stems
from tmgraft.core.arrays import Array
from tmgraft.core.lockstep import next_step
from tmgraft.drafting.joint_scores import joint_of, option_scores, translation_scores
from tmgraft.drafting.mode import Evidence, Retrieval, Search, Sentence, TunableMode
from tmgraft.drafting.plans import direct_plan, stored_part
from tmgraft.drafting.reuse import adapted_match, exact_match, has_near_match
from tmgraft.memory.stored import Stored
from tmgraft.modes.hybrid.agreement import AGREEMENT_FEATURES, agreement_automaton
from tmgraft.modes.hybrid.choice import WORD_FAULT, Choice, soundest
from tmgraft.modes.hybrid.edits import find_edits
from tmgraft.modes.hybrid.near_pairs import near_pairs
from tmgraft.modes.hybrid.patching import (
    CLOSE_BONUS,
    CLOSE_MATCH,
    PATCH_FEATURES,
    PATCH_SIMILARITY,
    patch_features,
    patch_plan,
)
from tmgraft.modes.hybrid.rescoring import RESCORING_FEATURES, rescoring_features
from tmgraft.modes.hybrid.space import SearchSpace
from tmgraft.modes.hybrid.support import SUPPORT_FEATURES, support_features
from tmgraft.modes.hybrid.unaligned import unaligned_stems
from tmgraft.smt.decoder.automaton import Automaton, silent_automaton
from tmgraft.smt.decoder.decoder import NBest, Step
from tmgraft.smt.decoder.features import (
    FIRST_OPTION_FEATURE,
    MOSES_WEIGHTS,
    OPTION_FEATURES,
    UNKNOWN_WORD,
    weight_vector,
)
from tmgraft.smt.decoder.options import COPIED, FORCED, LEARNED, WHOLE, Options, given_options, join_options
from tmgraft.smt.decoder.search import NONE
from tmgraft.smt.decoder.vocabulary import OutputVocabulary
from tmgraft.text.types import Draft

SEARCH_FEATURES = (
    *MOSES_WEIGHTS,
    *SUPPORT_FEATURES,
    *PATCH_FEATURES,
    *COVERAGE_FEATURES,
    "neural_words",
    *AGREEMENT_FEATURES,
)
# `lacking` counts what the whole translation omits, since one option may render what another leaves out.
WHOLE_FEATURES = (*RESCORING_FEATURES, "lacking", "neural")
ALL_FEATURES = (*SEARCH_FEATURES, *WHOLE_FEATURES)
# The columns of an option as far as the patch's own.
PATCH_COLUMNS = SEARCH_FEATURES.index(PATCH_FEATURES[-1]) + 1 - FIRST_OPTION_FEATURE
FAULTS = [ALL_FEATURES.index(name) for name in ("lacking", "added")]
# Each feature has a weight for inputs whose nearest pair is a chance one, and another for those whose nearest pair
# differs by a word or two. Between these similarities the two are mixed.
FAR, NEAR = 0.35, 0.85
# The length of the list that is rescored; the same as tuning's, so that the weights see what they were fitted on.
RESCORED = 50
# From this similarity on, words that a pair has are shown as the memory's: where CAT tools start to show matches.
ORIGIN_SIMILARITY = 0.5
# The features whose value for each word predicts a translation's TER.
TELLING_FEATURES = ("direct_phrase", "direct_lexical", "inverse_lexical", "phrase_penalty", "supported")


class HybridMode(TunableMode):
    features = {f"{regime}.{name}": int(name in WHOLE_FEATURES) for regime in ("far", "near") for name in ALL_FEATURES}
    needs_cross_validation = True
    uses_listed_kernels = True

    @property
    def retrieval(self) -> Retrieval:
        seeding = self.models.settings["seeding"]
        return super().retrieval._replace(by_character=seeding["matches"], by_word=seeding["token_matches"])

    def reuse(self, sentence: Sentence) -> Stored | None:
        return exact_match(self.models, sentence) or adapted_match(self.models, sentence)

    def drafts_paragraph(self, paragraph: Sentence) -> bool:
        return has_near_match(paragraph)

    def draft_words(self, sentence: Sentence) -> Draft:
        """If no good translation is sound, a second search steers clear of the options at fault."""
        space = self.search_space(sentence)
        weights = weight_vector(self.models.weights.weights["hybrid"], list(self.features))
        found = self.nbest(space, weights, RESCORED)
        choice = self._soundest(sentence, found)
        if choice.faults:
            lacking = int(lacking_stems(space.coverage, found.paths)[choice.rank])
            wider = space.with_copies(sentence.source.words)
            costs = WORD_FAULT * wider.handicaps(lacking)
            again = self.nbest(wider.handicapped(costs), weights, RESCORED)
            again = again._replace(scores=again.scores + (costs[again.paths] * (again.paths != NONE)).sum(axis=1))
            if (other := self._soundest(sentence, again)).score > choice.score:
                space, found, choice = wider, again, other
        next_step("spell out")
        draft = self._spell_out(space, found, choice.rank)
        for position, origin in sentence.adaptation.origins(sentence.source.words, draft).items():
            if draft.words[position] not in self.models.language_model.ids:
                draft.origins[position] = draft.origins[position] or origin
        return draft._replace(evidence=_evidence(space, found.features[choice.rank]))

    def _coverage(self, sentence: Sentence, options: Options, nearest: Stored | None) -> Coverage:
        model, words, free = self.models.checker.model, sentence.source.words, (NO_STEMS, NO_STEMS)
        if nearest:
            free = unaligned_stems(model, model.source.encode([words]).rows, nearest.source.words, nearest.target.words)
        return self.models.coverage(words, options, free)

    def _soundest(self, sentence: Sentence, found: NBest) -> Choice:
        faults = found.features.reshape(len(found.paths), -1, len(ALL_FEATURES))[:, :, FAULTS].sum(axis=(1, 2))
        return soundest(found, faults, sentence.source.words, self.models.checker.meaning)

    def search(self, sentence: Sentence) -> Search:
        space = self.search_space(sentence)
        return Search(partial(self.nbest, space), space.vocabulary)

    def search_space(self, sentence: Sentence) -> SearchSpace:
        next_step("options")
        plan = direct_plan(sentence)
        options, vocabulary = self.models.decoder.options(plan.request)
        adapted = AdaptedOptions(sentence.adaptation, sentence.source.words, vocabulary, self.models.adaptation_scoring)
        options = adapted.added_to(options, plan.request)
        next_step("support")
        near = near_pairs(self.models, sentence, vocabulary)
        support, occurrences = support_features(options, *near[:4])
        no_patch = np.zeros((len(support), len(PATCH_FEATURES)), np.float32)
        options = options._replace(features=np.hstack([options.features, support, no_patch]))
        next_step("patch")
        patch = None
        nearest = near.stored(self.models, 0) if near.neighbours.best >= PATCH_SIMILARITY else None
        if nearest and (patched := self._patch(sentence, nearest, near.neighbours.best, vocabulary, adapted)):
            patch, option = patched
            options = join_options(options, option)
        next_step("coverage")
        coverage = self._coverage(sentence, options, nearest)
        joint, scores = None, np.zeros(len(options.rows))
        if neural := self.models.neural:
            next_step("score words")
            joint = joint_of(self.models, neural, sentence.source.words, options, patch)
            scores = option_scores(neural.network, joint, options)
        options = options._replace(
            features=np.column_stack([options.features, coverage.features, scores.astype(np.float32)])
        )
        next_step("agreement")
        fields = agreement_automaton(*near[:4], options.words, adapted.fragments)
        automaton = Automaton(*fields)
        return SearchSpace(plan, near, options, vocabulary, automaton, occurrences, patch, coverage, joint, adapted)

    def nbest(self, space: SearchSpace, weights: Array, count: int) -> NBest:
        """The search's best `count` translations, ranked again with the features of whole translations."""
        decoder, options, searched = self.models.decoder, space.options, len(SEARCH_FEATURES)
        size, near = len(space.plan.order), min(max((space.neighbours.best - FAR) / (NEAR - FAR), 0), 1)
        weights = (1 - near) * weights[: len(ALL_FEATURES)] + near * weights[len(ALL_FEATURES) :]
        next_step("search")
        found = decoder.search(size, options, space.vocabulary, space.automaton, weights[:searched], count)
        next_step("rescore")
        stored = space.near.arrays, space.near.output_ids, space.neighbours
        more = rescoring_features(options, found.paths, found.scores, *stored)
        neural = np.zeros(len(more))
        if self.models.neural and space.joint:
            next_step("score translations")
            neural = translation_scores(self.models.neural.network, space.joint, options, found.paths)
        next_step("choose")
        more = np.column_stack([more, np.bitwise_count(lacking_stems(space.coverage, found.paths)), neural])
        scores = found.scores + (more * weights[searched:]).sum(axis=1)
        order = np.argsort(-scores, kind="stable")
        features = np.hstack([found.features, more])[order]
        features = np.hstack([(1 - near) * features, near * features])
        return found._replace(paths=found.paths[order], features=features, scores=scores[order])

    def _patch(
        self,
        sentence: Sentence,
        match: Stored,
        similarity: float,
        vocabulary: OutputVocabulary,
        adapted: AdaptedOptions,
    ) -> tuple[Draft, Options] | None:
        """The patched match as one option for the whole input, with the table's scores for its decoded parts."""
        decoder, words = self.models.decoder, sentence.source.words
        plan = patch_plan(sentence.source, match, find_edits(self.models.checker.model, words, match))
        if sentence.terms or not plan.order:
            return None
        request = plan.request._replace(common_words=sentence.common_words)
        options = adapted.added_to(decoder.options(request, vocabulary)[0], request)
        automaton = silent_automaton(len(options.words))
        best = decoder.search(len(plan.order), options, vocabulary, automaton, decoder.weights, 1)
        draft, features = plan.draft(decoder.output(best)), np.zeros((1, PATCH_COLUMNS), np.float32)
        option = given_options(WHOLE, [(0, len(words), vocabulary.ids(draft.words))])
        features[0, :OPTION_FEATURES] = best.features[0, FIRST_OPTION_FEATURE:]
        features[0, -len(PATCH_FEATURES) :] = patch_features(plan, similarity)
        features[0, UNKNOWN_WORD] += CLOSE_BONUS * any(one.score >= CLOSE_MATCH for one in sentence.matches)
        features[:, UNKNOWN_WORD] -= adapted.overruling_costs(words, option)
        return draft, option._replace(features=features)

    def _spell_out(self, space: SearchSpace, found: NBest, rank: int) -> Draft:
        draft = Draft([], [], [])
        matches: dict[int, Stored | None] = {}
        for index, step in zip(found.paths[rank].tolist(), found.steps(rank), strict=False):
            if step.kind == WHOLE and space.patch:
                return space.patch
            neighbour, *starts, _, _ = space.occurrences[index].item() if step.kind != COPIED else (NONE, 0, 0, 0, 0)
            is_near = neighbour != NONE and space.neighbours.similarities[neighbour] >= ORIGIN_SIMILARITY
            if is_near and neighbour not in matches:
                matches[neighbour] = space.near.stored(self.models, neighbour)
            if step.kind == FORCED:
                draft.extend(space.plan.forced[step.reference])
            elif step.kind == LEARNED and not is_near:
                draft.extend(self._part(step, *space.adapted.source_of(step.reference)))
            else:
                draft.extend(self._part(step, matches.get(neighbour), *starts))
        return draft

    def _part(self, step: Step, match: Stored | None, source_start: int, target_start: int) -> Draft:
        """Words that a near pair has keep its case, spacing and links."""
        target_span = target_start, target_start + len(step.words)
        if match and list(match.target.words[slice(*target_span)]) == step.words:
            return stored_part(match, step.start, (source_start, source_start + step.stop - step.start), target_span)
        links = [(step.start + source, target) for source, target in self.models.decoder.links(step)]
        return Draft(step.words, links or [(step.start, 0)], [None] * len(step.words))


def _evidence(space: SearchSpace, features: Array) -> Evidence:
    per_word = features.reshape(-1, len(ALL_FEATURES)).sum(axis=0) / len(space.plan.order)
    values = dict(zip(ALL_FEATURES, per_word.tolist(), strict=True))
    return {name: values[name] for name in TELLING_FEATURES} | {"similarity": space.neighbours.best}
