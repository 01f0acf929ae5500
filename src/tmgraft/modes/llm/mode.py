"""Draft through the user's own chat endpoint. An answer that cannot be trusted gives way to the local draft."""

from collections.abc import Iterator

from tmgraft.core.errors import SettingsError
from tmgraft.drafting.mode import Drafts, Mode, Refusal, Sentence
from tmgraft.drafting.models import Models
from tmgraft.memory.stored import Stored
from tmgraft.modes.llm.questions import Item, instructions_for, item_of, question_of, translations_in
from tmgraft.modes.llm.screening import objection_to
from tmgraft.nmt.answers import AnswerCache, key_of
from tmgraft.nmt.chat import ChatClient, NoAnswerError
from tmgraft.text.types import TextDraft
from tmgraft.text.wrapping import wrapped_like

# One request has at most so many items, and so many characters unless it has only one item.
BATCH_ITEMS, BATCH_CHARACTERS = 10, 5000


class LlmMode(Mode):
    fallback_warning = "The endpoint's answer does not keep the syntax. This is the local draft."
    uses_listed_kernels = True

    def __init__(self, models: Models) -> None:
        super().__init__(models)
        if not models.endpoint:
            raise SettingsError("Mode llm needs --llm URL --llm-model NAME.")
        self.gives_way_to = "nmt" if "nmt" in models.parts else "hybrid"
        self._client, self._cache = ChatClient(models.endpoint), AnswerCache()
        self._instructions = instructions_for(models.settings["source"], models.settings["target"])

    def reuse(self, sentence: Sentence) -> Stored | None:
        return self.fallback.reuse(sentence) if self.fallback else None

    def drafts_paragraph(self, paragraph: Sentence) -> bool:
        return True

    def draft(self, sentences: list[Sentence]) -> list[Drafts]:
        items = [item_of(self.models, one) for one in sentences]
        keys = [key_of(self.models.endpoint, self._instructions, item) for item in items]
        answers: dict[str, str | NoAnswerError | None] = {key: self._cache.get(key) for key in keys}
        for batch in _batches({key: item for key, item in zip(keys, items, strict=True) if answers[key] is None}):
            answers |= self._asked(batch)
        return [self._drafts(one, answers[key] or "") for one, key in zip(sentences, keys, strict=True)]

    def _asked(self, items: dict[str, Item]) -> dict[str, str | NoAnswerError]:
        """An item that a batch's answer lacks is asked for alone. A bad answer is kept too, so it is paid for once."""
        try:
            texts = translations_in(
                self._client.ask(self._instructions, *question_of(list(items.values()))), len(items)
            )
        except NoAnswerError as error:
            return dict.fromkeys(items, error)
        found = {key: text for key, text in zip(items, texts, strict=True) if text or len(items) == 1}
        self._cache.put(found)
        return found | {key: self._asked({key: item})[key] for key, item in items.items() if key not in found}

    def _drafts(self, sentence: Sentence, answer: str | NoAnswerError) -> Drafts:
        if isinstance(answer, NoAnswerError):
            return Refusal(f"The endpoint failed ({answer}). This is the local draft.")
        if objection := objection_to(self.models, sentence, answer := answer.strip()):
            return Refusal(f"The endpoint's answer {objection}. This is the local draft.")
        return [TextDraft(wrapped_like(sentence.markers.text, answer))]


def _batches(items: dict[str, Item]) -> Iterator[dict[str, Item]]:
    batch, size = dict[str, Item](), 0
    for key, item in items.items():
        if batch and (len(batch) == BATCH_ITEMS or size + len(str(item)) > BATCH_CHARACTERS):
            yield batch
            batch, size = {}, 0
        batch[key], size = item, size + len(str(item))
    yield from filter(None, [batch])
