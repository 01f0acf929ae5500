"""One numbering for all target words: the language model's own, then whatever else the output may hold."""

from collections.abc import Iterable, Sequence

import numpy as np

from tmgraft.core.arrays import Array, numbered


class OutputVocabulary:
    """Extends a shared numbering without changing it, so that each input can have words of its own."""

    def __init__(self, shared_words: Sequence[str], shared_ids: dict[str, int]) -> None:
        self._shared_words = shared_words
        self._shared_ids = shared_ids
        self._own: dict[str, int] = {}

    def ids(self, words: Iterable[str]) -> list[int]:
        shared, own, first = self._shared_ids, self._own, len(self._shared_words)
        return [shared[word] if word in shared else own.setdefault(word, first + len(own)) for word in words]

    def id_array(self, words: Iterable[str]) -> Array:
        return np.array(self.ids(words), np.int32)

    def number_vocabulary(self, words: Sequence[str]) -> Array:
        """As `id_array`, for very many words of which few are new."""
        ids = numbered(words, self._shared_ids, -1)
        new = np.flatnonzero(ids < 0)
        ids[new] = self.ids(map(words.__getitem__, new.tolist()))
        return ids

    def words(self, ids: Iterable[int]) -> list[str]:
        shared, own, first = self._shared_words, list(self._own), len(self._shared_words)
        return [shared[number] if number < first else own[number - first] for number in ids]

    def merged(self) -> tuple[Sequence[str], dict[str, int]]:
        """The whole numbering, to share in turn."""
        if not self._own:
            return self._shared_words, self._shared_ids
        return [*self._shared_words, *self._own], self._shared_ids | self._own
