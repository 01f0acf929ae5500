"""Cut text into a model's subword tokens, and join them again, without losing a character.

A tokeniser drops the characters that its vocabulary lacks, and folds others: `…` into `...`, a no-break space into a
space. In fine-tuning, each that the memory uses is given a spare token. `prompts.py` keeps the rest from the model.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import chain, islice
from pathlib import Path

from tmgraft.formats.arrays import load_json
from tmgraft.nmt.families import ModelCard

VOCABULARY_FILE = "token_ids.json"
# Marian's two, then T5's, then M2M-100's and NLLB's. A model that was saved anew may have only the last.
TOKENISER_FILES = ("source.spm", "target.spm", "spiece.model", "sentencepiece.bpe.model", "tokenizer.json")
SOURCE, TARGET = 0, 1
SPACE, END, UNKNOWN = "▁", "</s>", "<unk>"
# A character that has a spare token passes through the tokeniser as one of Unicode's private ones, from this on.
FIRST_PRIVATE = 0xF0000
MOST_SPARE_TOKENS, FEWEST_USES = 90, 3
SENTINEL = re.compile(r"<extra_id_\d+>")


class Subwords:
    def __init__(self, folder: Path, card: ModelCard) -> None:
        self.card, self.ids = card, dict[str, int](load_json(folder / VOCABULARY_FILE))
        found = [folder / name for name in TOKENISER_FILES if (folder / name).exists()]
        first = _splitter(found[0])
        self._splitters = first, _splitter(found[1]) if found[0].suffix == ".spm" else first
        private = {character: chr(FIRST_PRIVATE + n) for n, character in enumerate(card.spare_tokens)}
        self._spare = {private[character]: token for character, token in card.spare_tokens.items()}
        self._characters = {token: character for character, token in card.spare_tokens.items()}
        self._taken, self._hide = {*self._characters, card.separator}, [dict[int, str](), dict[int, str]()]
        self._hide = [
            {ord(one): private[one] for one in private if not self._can_spell(one, side)} for side in (SOURCE, TARGET)
        ]
        self.can_spell = cache(self._can_spell)

    def split(self, text: str, side: int) -> list[str]:
        tokens = []
        for piece in self._splitters[side](text.translate(self._hide[side])):
            if piece in self.ids and piece not in self._taken:
                tokens.append(piece)
            else:
                tokens += [self._spare.get(one) or self._known(one) for one in piece]
        return tokens

    def join(self, tokens: Iterable[str]) -> str:
        return "".join(self._characters.get(token, token) for token in tokens).replace(SPACE, " ").strip(" ")

    def input_tokens(self, source: str, match: str = "") -> list[str]:
        """The match is left out if the model has not learned to read one, or has no room for it."""
        card = self.card
        tokens = [*card.source_prefix, *self.split(card.task + source, SOURCE)]
        more = [card.separator, *self.split(match, TARGET)] if match and card.is_tuned else []
        return [*tokens, *(more if len(tokens) + len(more) < card.longest else ()), END]

    def with_spare_tokens(self, texts: Sequence[Sequence[str]]) -> ModelCard:
        """Return the card of a model that is tuned on these sources and targets.

        T5's sentinels are free to take. Other models give up the rarest tokens that the memory can do without.
        """
        counts = [Counter("".join(own)) for own in texts]
        lacking = Counter[str]()
        for side, own in enumerate(counts):
            lacking.update({one: count for one, count in own.items() if not self.can_spell(one, side)})
        wanted = [one for one, count in lacking.most_common(MOST_SPARE_TOKENS) if count >= FEWEST_USES]
        rarest = sorted(self.ids, key=self.ids.__getitem__, reverse=True)
        signs = (one for one in rarest if len(one) == 1 and not one.isascii() and one != SPACE)
        unused = (one for one in signs if not any(one in own for own in counts))
        pieces = (one for one in rarest if len(one) > 1 and one.isalpha())  # these can be spelt letter by letter
        separator, *free = islice(chain(filter(SENTINEL.fullmatch, rarest), unused, pieces), len(wanted) + 1)
        return self.card._replace(
            is_tuned=True, separator=separator, spare_tokens=dict(zip(wanted, free, strict=False))
        )

    def _known(self, token: str) -> str:
        return token if token in self.ids and token not in self._taken else UNKNOWN

    def _can_spell(self, character: str, side: int) -> bool:
        tokens = self.split(f"1{character}1", side)
        return self.join(tokens) == f"1{character}1" and ord(character) < FIRST_PRIVATE


def _splitter(path: Path) -> Callable[[str], list[str]]:
    """Both kinds give a stretch that the vocabulary lacks as its text."""
    if path.suffix != ".json":
        from sentencepiece import SentencePieceProcessor

        processor = SentencePieceProcessor(model_file=str(path))
        return lambda text: processor.encode(text, out_type=str)
    from tokenizers import Tokenizer

    tokeniser = Tokenizer.from_file(str(path))
    tokeniser.encode_special_tokens = True  # or a user's `</s>` would end the input

    def split(text: str) -> list[str]:
        found = tokeniser.encode(text, add_special_tokens=False)
        return [
            text[slice(*at)] if one == UNKNOWN else one for one, at in zip(found.tokens, found.offsets, strict=True)
        ]

    return split
