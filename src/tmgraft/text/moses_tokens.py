"""Cut text where Moses's tokeniser does.

sacremoses cannot undo its work, so only its boundaries are taken. The tokens stay slices of the text, and protected
ones stay whole.
"""

from itertools import groupby

from sacremoses import MosesTokenizer

from tmgraft.text.types import is_class_word

Token = tuple[int, int, str | None]


class MosesTokens:
    def __init__(self, language: str) -> None:
        self._tokeniser = MosesTokenizer(language)

    def recut(self, text: str, tokens: list[Token]) -> list[Token]:
        result: list[Token] = []
        for is_protected, group in groupby(tokens, lambda token: is_class_word(token[2] or "")):
            run = list(group)
            result += run if is_protected else self._cut(text, run[0][0], run[-1][1]) or run
        return result

    def _cut(self, text: str, start: int, stop: int) -> list[Token]:
        """Nothing, if Moses changes a character. It knows only the straight apostrophe."""
        straight, position, tokens = text[start:stop].replace("’", "'"), 0, list[Token]()
        for token in self._tokeniser.tokenize(straight, escape=False):
            found = straight.find(token, position)
            if found < 0 or straight[position:found].strip():
                return []
            position = found + len(token)
            tokens.append((start + found, start + position, None))
        return tokens if position == len(straight) else []
