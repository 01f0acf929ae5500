"""Tokenise, mask and lowercase a segment, keeping what is needed to give it back exactly."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Sequence
from functools import cache
from itertools import accumulate, chain, groupby

import regex

from tmgraft.core.languages import primary_language
from tmgraft.formats.segment import Segment
from tmgraft.text.meta_tags import with_meta_words
from tmgraft.text.rules import TokenRules, installed_rules
from tmgraft.text.syntax.constructs import Kind, LimitError
from tmgraft.text.syntax.detection import Syntaxes
from tmgraft.text.syntax.kept import Kept
from tmgraft.text.syntax.parser import Parsed, Parser, lift_markup
from tmgraft.text.types import CLASS_PREFIX, Prepared, Signs

# Characters that Moses's files and bracketed trees reserve, and their look-alikes.
RESERVED, MASKS = '|<>()[]"⟦', "￨﹤﹥﹙﹚⁅⁆＂〚"
MASK, UNMASK = str.maketrans(RESERVED + "’‑", MASKS + "'-"), str.maketrans(MASKS, RESERVED)
# A hyphen or slash inside a word is a word of its own, apart from the one that stands between spaces.
JOINERS = {"-": "@-@", "/": "@/@"}
UNSPACED = r"\p{Han}\p{Hiragana}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}"
LETTER = rf"[[\p{{L}}\p{{N}}\p{{M}}\u200c\u200d\xad]--[{UNSPACED}\p{{Katakana}}ー]]"
SPACE = r"[\s\x00-\x1f\u200b\ufeff]"
PLAIN_WORD = r"[a-zA-Z]++(?= |,|\Z)"
# No syntax takes a character out of such text.
PLAIN_PROSE = re.compile(r"[a-zA-Z0-9 ,.:;?!/-]*")
# In the table of protected patterns, what is one token but no class: the models see it, and may translate it.
WHOLE_WORD = "word"
CACHED_CHUNKS = 500_000
NUMBER, PLACEHOLDER, CODE = (f"{CLASS_PREFIX}{name}⟧" for name in ("number", "placeholder", "code"))

# The tokens, gaps and words of a `Prepared`.
Tokens = tuple[tuple[str, ...], tuple[str, ...], tuple[str, ...]]


def plain_text(segment: Segment) -> str:
    """Return what matching and scoring see: the text without tags, in NFC, and with white space folded."""
    return unicodedata.normalize("NFC", " ".join(lift_markup(segment).text.split()))


def unmask(word: str) -> str:
    if word.isalpha():
        return word
    return word[1] if word in JOINERS.values() else word.translate(UNMASK)


@cache
def _token_pattern(word: str, protected: str) -> regex.Pattern:
    """Groups: the gap, a plain word, one for each protected pattern, a joiner, any other token."""
    others = rf"{word}|[\p{{Katakana}}ー]+|\.\.\.|[^{SPACE}][\p{{M}}\u0e33]*"
    joiner = r"((?<=[\p{L}\p{N}\p{M}])[-‑/](?=[\p{L}\p{N}]))"
    return regex.compile(rf"({SPACE}*+)(?:({PLAIN_WORD})|{protected}{joiner}|({others}))", regex.V1)


class Preparer:
    """Japanese, Chinese and Thai are cut into characters (katakana into runs), which phrases then join again."""

    def __init__(self, language: str, rules: TokenRules | None = None) -> None:
        """Without `rules`, those of the installed resources."""
        self.language = primary_language(language)
        self.rules = rules = rules or installed_rules(language)
        self._dotless = rules.dotless_i
        run = rf"{LETTER}+(?:[._]+{LETTER}+)*"
        if rules.elides_before_apostrophe:
            word = rf"{run}(?:['’](?![\s.,)]|\Z))?"
        elif clitics := rules.clitics_after_apostrophe:
            word = rf"(?<=\w)['’](?i:{'|'.join(clitics)})\b|{run}"
        else:
            word = rf"{run}(?:['’]{LETTER}+)*"
        self._pattern = _token_pattern(word, "".join(f"({pattern})|" for _, pattern in rules.protected))
        # What each group after the gap's stands for; None means that the token itself is the word.
        classes = (None if name == WHOLE_WORD else f"{CLASS_PREFIX}{name}⟧" for name, _ in rules.protected)
        self._classes = [None, None, None, *classes, "", None]
        self._chunks: dict[str, Tokens] = {}
        self.parser = Parser(
            ("", ""), Syntaxes(frozenset(rules.syntaxes or ()), of_memory=True), rules.kept_tags, rules.own_patterns
        )
        self._moses = None
        if rules.tokeniser == "moses":
            from tmgraft.text.moses_tokens import MosesTokens  # sacremoses is slow to import

            self._moses = MosesTokens(self.language)

    def prepare(self, segment: Segment) -> Prepared:
        """A segment of the memory, as the models see it."""
        return self.for_models(self.tokenise(self.parse(segment)))

    def parse(self, segment: Segment) -> Parsed:
        """A segment of the memory that is past the limits is read as plain text, so that it still matches."""
        try:
            return Parsed(lift_markup(segment)) if self.rules.syntaxes is None else self.parser.parse(segment)
        except LimitError:
            return Parsed(segment)

    def matching_text(self, segment: Segment) -> str:
        """What a segment of the memory is indexed by."""
        return plain_text(segment if PLAIN_PROSE.fullmatch(segment.text) else self.parse(segment).segment)

    def for_models(self, prepared: Prepared) -> Prepared:
        if self.rules.meta_tags is None or not prepared.words:
            return prepared
        return with_meta_words(prepared, tag_gaps(prepared), self.rules.meta_tags)

    def tokenise(self, parsed: Parsed) -> Prepared:
        segment, syntaxes = parsed.segment, [one.syntax for one in parsed.chosen]
        signs = _signs("".join(one.reserved for one in syntaxes), "".join(one.loose for one in syntaxes))
        text, cuts = segment.text, _cuts(segment) if segment.tags else []
        # Only then can a token, or a cut, depend on more than one chunk.
        if cuts or parsed.kept or self._moses or "\\" in text or "{{" in text:
            tokens_gaps_words, kept = self._tokenise(text, cuts, parsed.kept)
            return Prepared(segment, *tokens_gaps_words, kept, signs)
        tokens: list[str] = []
        gaps, words, gap = [], list(tokens), ""
        for chunk in text.split(" "):
            own_tokens, own_gaps, own_words = self._chunks.get(chunk) or self._tokenise_chunk(chunk)
            if own_tokens:
                tokens += own_tokens
                words += own_words
                gaps.append(gap + own_gaps[0])
                gaps += own_gaps[1:-1]
                gap = ""
            gap += own_gaps[-1] + " "
        return Prepared(segment, tuple(tokens), (*gaps, gap[:-1]), tuple(words), {}, signs)

    def lower(self, text: str) -> str:
        return (text.replace("I", "ı") if self._dotless else text).replace("İ", "i").lower()

    def upper(self, text: str) -> str:
        return (text.replace("i", "İ") if self._dotless else text).upper()

    def capitalise(self, text: str) -> str:
        return self.upper(text[:1]) + text[1:]

    def _tokenise_chunk(self, chunk: str) -> Tokens:
        is_plain = chunk.isascii() and chunk.isalpha()
        result = ((chunk,), ("", ""), (self.lower(chunk),)) if is_plain else self._tokenise(chunk, [], ())[0]
        if len(self._chunks) < CACHED_CHUNKS:
            self._chunks[chunk] = result
        return result

    def _tokenise(self, text: str, cuts: list[int], spans: Sequence[Kept]) -> tuple[Tokens, dict[int, Kind]]:
        tokens: list[str] = []
        gaps, words, kept, position = [], [], {}, 0
        by_start = {span.start: span for span in spans}
        for stop in sorted({*cuts, *by_start, len(text)}):
            found = self._plain_tokens(text, position, stop) if position < stop else []
            if span := by_start.get(stop):
                kept[len(tokens) + len(found)] = span.kind
                found.append((span.start, span.stop, CODE if span.kind is Kind.BREAK else PLACEHOLDER))
            for start, end, word in found:
                gaps.append(text[position:start])
                tokens.append(text[start:end])
                words.append(word or self.lower(unicodedata.normalize("NFC", tokens[-1])).translate(MASK))
                position = end
        return (tuple(tokens), (*gaps, text[position:]), tuple(words)), kept

    def _plain_tokens(self, text: str, position: int, stop: int) -> list[tuple[int, int, str | None]]:
        """Where each token starts and stops, and its word unless that is the token itself."""
        tokens = []
        while found := self._pattern.match(text, position, stop):
            name, position = self._classes[found.lastindex], found.end()
            tokens.append(
                (found.end(1), position, JOINERS[found[found.lastindex].translate(MASK)] if name == "" else name)
            )
        if self._moses:
            return self._moses.recut(text, tokens)
        return self._expanded(text, tokens) if self.rules.contractions and len(tokens) > 1 else tokens

    def _expanded(self, text: str, tokens: list[tuple[int, int, str | None]]) -> list[tuple[int, int, str | None]]:
        """The two tokens of a contraction get the words that it stands for, which the models know far better."""
        for n in range(1, len(tokens)):
            (start, middle, _), (second, stop, _) = tokens[n - 1 : n + 1]
            if middle == second and text[middle] in "'’":
                first, clitic = (text[a:b].lower().translate(MASK) for a, b in ((start, middle), (middle, stop)))
                if words := self.rules.contractions.get(first + clitic):
                    tokens[n - 1 : n + 1] = (start, middle, words[0]), (middle, stop, words[1])
                elif words := self.rules.contractions.get(clitic):
                    tokens[n] = middle, stop, words[0]
        return tokens


@cache
def _signs(reserved: str, loose: str) -> Signs:
    joiners = (joiner for sign, joiner in JOINERS.items() if sign in loose)
    return Signs(frozenset(reserved.translate(MASK)), frozenset((*loose, *joiners)))


def _cuts(segment: Segment) -> list[int]:
    """Where tags part two words. A pair round one letter or digit, as in `<b>S</b>ave`, leaves its word whole."""
    text, cuts = segment.text, []
    opened = {tag.pair: tag.offset for tag in segment.tags if tag.kind == "open"}
    short = {tag.pair for tag in segment.tags if tag.kind == "close" and tag.offset - opened.get(tag.pair, 0) == 1}
    for offset, group in groupby(segment.tags, key=lambda tag: tag.offset):
        if 0 < offset < len(text) and text[offset].isalnum() and not text[offset - 1].isspace():
            tags = list(group)
            kinds = {tag.kind for tag in tags}
            within_letters = text[offset - 1 : offset + 1].isalpha() and any(tag.pair not in short for tag in tags)
            if "lone" in kinds or len(kinds) > 1 or within_letters:
                cuts.append(offset)
    return cuts


def token_bounds(prepared: Prepared) -> list[int]:
    """Token `n` is characters `bounds[2 * n]:bounds[2 * n + 1]` of the text."""
    return list(accumulate(map(len, chain.from_iterable(zip(prepared.gaps, prepared.tokens, strict=False)))))


def tag_gaps(prepared: Prepared) -> list[int]:
    """For each tag, how many tokens stand before it. A tag inside a token moves outwards."""
    if not prepared.segment.tags:
        return []
    bounds = token_bounds(prepared)
    starts, stops = bounds[::2], bounds[1::2]
    return [
        bisect_right(starts, tag.offset - 1) if tag.kind == "close" else bisect_right(stops, tag.offset)
        for tag in prepared.segment.tags
    ]


def slice_prepared(prepared: Prepared, start: int, stop: int) -> Prepared:
    """Some of a segment's tokens as a segment of their own, without tags."""
    tokens, gaps = prepared.tokens[start:stop], ("", *prepared.gaps[start + 1 : stop], "")
    text = "".join(chain.from_iterable(zip(gaps, tokens, strict=False)))
    kept = {n - start: prepared.kept[n] for n in range(start, stop) if n in prepared.kept}
    return Prepared(Segment(text), tokens, gaps, prepared.words[start:stop], kept, prepared.signs)
