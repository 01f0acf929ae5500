"""Get the candidate translations of a batch of sentences: the model's best few, and the fallback's draft."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice, product
from typing import NamedTuple

from rapidfuzz.distance import Indel

from tmgraft.adaptation.aligning import align_on_arrival
from tmgraft.checks.meaning import Verdict
from tmgraft.drafting.faults import SERIOUS, SHORT_WORD, fault_of, ignores_new_words, left_untranslated
from tmgraft.drafting.mode import Sentence
from tmgraft.drafting.model_inputs import count_of, near_pairs, terms_of
from tmgraft.drafting.models import Models
from tmgraft.memory.stored import Stored
from tmgraft.nmt.prompts import PAIRED, Prompt
from tmgraft.nmt.runtime import Input, Output, PretrainedModel
from tmgraft.nmt.subwords import SOURCE, TARGET, UNKNOWN
from tmgraft.text.markers import Markers
from tmgraft.text.pieces import has_words
from tmgraft.text.types import Draft, Origin, Prepared, Target, TextDraft

REMEMBERED_INPUTS, MOST_SPELLINGS = 5000, 400
# A candidate with a fault of this weight calls for a second try.
GRAVE = 1.0
# The fallback's draft hardly ever wins unless its match is this near, or it is this much like an output of the model.
NEAR, ALIKE, UNSCORED = 0.45, 0.82, -3.0


class Candidate(NamedTuple):
    """`score` is the model's mean ln probability of its tokens. `fault` is the weight of what is surely wrong."""

    draft: Draft | TextDraft
    text: Prepared
    score: float
    surprise: float
    fault: float


class Task(NamedTuple):
    sentence: Sentence
    prompt: Prompt
    given: Input
    match: Stored | None


class CandidateMaker:
    def __init__(self, models: Models, model: PretrainedModel) -> None:
        self._models, self.model, self._beam_size = models, model, models.settings["nmt"]["beam_size"]
        self._outputs: dict[Input, list[Output]] = {}

    def candidates(self, sentences: Sequence[Sentence], drafts: Sequence[Draft | TextDraft]) -> list[list[Candidate]]:
        """Return each sentence's candidates. The last is its draft among `drafts`, which are the fallback's.

        The model reads the nearest pair, and in another try the nearest correction. If none of its outputs is sound, it
        tries once more without a match, the tags and the terms' text.
        """
        is_tuned = self.model.card.is_tuned
        nearest = [near_pairs(self._models, one, 1) if is_tuned else [] for one in sentences]
        tasks = [self._task(one, near[0][0] if near else None) for one, near in zip(sentences, nearest, strict=True)]
        found = list(map(self._with_omissions, sentences, drafts, self._translated(tasks), strict=True))

        def try_again(others: dict[int, Task]) -> None:
            others = {n: task for n, task in others.items() if task.given != tasks[n].given}
            for n, more in zip(others, self._translated(list(others.values())), strict=True):
                more = self._with_omissions(sentences[n], drafts[n], more)
                found[n] += [one for one in more if one.draft not in [own.draft for own in found[n]]]

        corrected = ((n, one) for n, one in enumerate(sentences) if is_tuned and one.adaptation.near)
        try_again({n: self._task(one, one.adaptation.near[0][0].stored) for n, one in corrected})
        unsound = (n for n, own in enumerate(found) if all(one.fault >= GRAVE for one in own))
        try_again({n: self._task(sentences[n], None, is_plain=True) for n in unsound})
        is_near = [not is_tuned or any(similarity >= NEAR for _, similarity in near) for near in nearest]
        return [[*own, other] for own, other in zip(found, self._scored(tasks, drafts, found, is_near), strict=True)]

    def _with_omissions(self, sentence: Sentence, draft: Draft | TextDraft, own: list[Candidate]) -> list[Candidate]:
        """The fallback copies a word that it does not know. An output with only the rest of its words omits that."""
        words = set(draft.words if isinstance(draft, Draft) else ())
        known = self._models.phrases.source_ids
        copied = {word for word in words & sentence.common_words if len(word) > SHORT_WORD and word not in known}
        return [
            one._replace(
                fault=one.fault + SERIOUS * bool(copied and not has_words(set(one.text.words) - (words - copied)))
            )
            for one in own
        ]

    def _task(self, sentence: Sentence, match: Stored | None, is_plain: bool = False) -> Task:
        prompt = Prompt(sentence.markers, self._can_spell, terms_of(sentence), is_plain)
        if not is_plain and (count := count_of(sentence)):
            prompt.count_as(*count)
        given = Input(prompt.text, prompt.of_match(match, set(sentence.source.words)) if match else "")
        return Task(sentence, prompt, given, match)

    def _can_spell(self, character: str) -> bool:
        """A symbol that the model learned only from the memory is rare, and is safer copied than written."""
        is_symbol = character in self.model.card.spare_tokens and unicodedata.category(character)[0] == "S"
        return not is_symbol and self.model.subwords.can_spell(character, SOURCE)

    def _translated(self, tasks: Sequence[Task]) -> list[list[Candidate]]:
        inputs = dict.fromkeys(one.given for one in tasks if one.prompt.is_usable and self.model.fits(one.given.source))
        outputs = {one: known for one in inputs if (known := self._outputs.get(one))}
        new = [one for one in inputs if one not in outputs]
        outputs.update(zip(new, self.model.translate(new, self._beam_size), strict=True))
        self._outputs = (self._outputs if len(self._outputs) < REMEMBERED_INPUTS else {}) | outputs
        return [list(self._read(task, outputs.get(task.given, ()))) for task in tasks]

    def _read(self, task: Task, outputs: Sequence[Output]) -> Iterator[Candidate]:
        markers, seen = task.prompt.markers, set[str]()
        for output in outputs:
            text = task.prompt.read(self._spelt(output.text)) if output.text else None
            if text and UNKNOWN not in text and PAIRED.search(markers.text) and not PAIRED.search(text):
                text = self._with_tags(markers, text)
            if text and text not in seen and UNKNOWN not in text and (target := markers.restore(text)):
                seen.add(text)
                yield self._candidate(task, TextDraft(text), target, output)

    def _scored(
        self,
        tasks: Sequence[Task],
        drafts: Sequence[Draft | TextDraft],
        rivals: Sequence[Sequence[Candidate]],
        is_near: Sequence[bool],
    ) -> list[Candidate]:
        """Return the fallback's drafts. Scoring costs a third of a search, so only those that could win are scored."""
        found, texts = list[Candidate](), dict[int, str]()
        for n, (task, draft, own) in enumerate(zip(tasks, drafts, rivals, strict=True)):
            assert isinstance(draft, Draft)
            target = self._models.restorer.restore(task.sentence.source, draft)
            found.append(self._candidate(task, draft, target, Output("", UNSCORED)))
            likeness, twin = max(
                ((Indel.normalized_similarity(one.text.segment.text, target.text), m) for m, one in enumerate(own)),
                default=(0.0, 0),
            )
            if likeness == 1:
                found[n] = found[n]._replace(score=own[twin].score)
            elif is_near[n] or likeness >= ALIKE or all(one.fault for one in own):
                texts[n] = task.prompt.written(task.prompt.markers.mark(found[n].text))
        for n, tokens in zip(
            texts, self.model.score([tasks[n].given for n in texts], list(texts.values())), strict=True
        ):
            found[n] = found[n]._replace(score=sum(score for _, score in tokens) / max(len(tokens), 1))
        return found

    def _candidate(self, task: Task, draft: Draft | TextDraft, target: Target, output: Output) -> Candidate:
        markers, text = task.prompt.markers, self._prepared(task.prompt.markers, target)
        verdict: Verdict = self._models.checker.of_texts([(markers.source, text)], [()])[0]
        fault = fault_of(task.sentence, text, verdict.findings)
        fault += GRAVE * left_untranslated(self._models.checker.model, markers.source, text)
        fault += SERIOUS * bool(task.match and ignores_new_words(markers.source, text, task.match))
        return Candidate(draft, text, output.score, verdict.surprise, fault)

    def _prepared(self, markers: Markers, target: Target) -> Prepared:
        return self._models.restorer.target.tokenise(markers.parsed(target))

    def _with_tags(self, markers: Markers, text: str) -> str | None:
        """Put the source's pairs of tags into a translation that has none, by word links, as for a stored one."""
        source, lone = markers.source, tuple(tag for tag in markers.source.segment.tags if tag.kind == "lone")
        bare = Markers(source._replace(segment=source.segment._replace(tags=lone)))
        names = dict(zip((one for one in markers.marked if not PAIRED.fullmatch(one)), bare.marked, strict=False))
        if not (target := bare.restore(re.sub(r"<\d+/>", lambda found: names.get(found[0], found[0]), text))):
            return None
        words = self._prepared(bare, target)
        if not words.words:
            return None
        links = [(i, j) for i, j in align_on_arrival(self._models.checker.model, source, words)]
        draft = Draft(list(words.words), links, [Origin(words, n, "glossary") for n in range(len(words.words))])
        return markers.mark(self._prepared(markers, self._models.restorer.restore(source, draft)))

    def _spelt(self, text: str) -> str:
        """A model that was not fine-tuned gives `<unk>` for a letter that it lacks. The memory's words tell which."""

        def word(found: re.Match[str]) -> str:
            parts, known = found[0].split(UNKNOWN), self._models.checker.model.target.frequency
            fillings = islice(product(self._lacking_letters, repeat=len(parts) - 1), MOST_SPELLINGS)
            spellings = ["".join(a + b for a, b in zip(parts, (*own, ""), strict=True)) for own in fillings]
            best = max(spellings, key=lambda one: known(one.lower()), default="")
            return best if len(best) > 1 and known(best.lower()) else found[0]

        return re.sub(rf"\w*(?:{UNKNOWN}\w*)+", word, text) if UNKNOWN in text else text

    @cached_property
    def _lacking_letters(self) -> list[str]:
        letters = Counter(filter(str.isalpha, "".join(self._models.examples.target_vocabulary)))
        both = (form for letter, _ in letters.most_common() for form in (letter, letter.upper()))
        return [one for one in both if len(one) == 1 and not self.model.subwords.can_spell(one, TARGET)]
