"""A user's part-of-speech lexicon: a source word and its tag on each line."""

import re
from pathlib import Path

from tmgraft.core.errors import InputError
from tmgraft.core.files.decoding import read_lines
from tmgraft.core.files.sources import file_source
from tmgraft.formats.segment import Segment
from tmgraft.text.prepare import Preparer
from tmgraft.transducers.cascade.rule_text import LABEL

# Common nouns and adjectives in the Penn, STTS and French Treebank tag sets, under their Universal Dependencies names.
UNIVERSAL_TAGS = dict.fromkeys(["N", "NN", "NNS", "NC"], "NOUN") | dict.fromkeys(["JJ", "JJR", "JJS", "ADJA"], "ADJ")
ENTRY = re.compile(r'"?(.+?)"?\s*[\s,;]\s*"?([^\s,;"]+)"?[\s,;]*')


def read_pos_lexicon(path: Path, preparer: Preparer) -> dict[str, list[str]]:
    """The tags of each model word. Entries of several tokens, and tags that are only signs, have no use here."""
    lexicon: dict[str, list[str]] = {}
    for number, line in enumerate(read_lines(file_source(path)), start=1):
        if not line.strip(" \t,;") or line.lstrip().startswith("#"):
            continue
        entry = ENTRY.fullmatch(line.strip())
        if not entry or "\t" in entry[1]:
            raise InputError(f"{path}, line {number}: expected a word and one tag. Write them as `file<TAB>NOUN`.")
        words, tag = preparer.prepare(Segment(entry[1])).words, re.sub(r"\W", "_", entry[2].upper())
        tag = UNIVERSAL_TAGS.get(tag, tag)
        if len(words) == 1 and LABEL.fullmatch(tag) and tag not in lexicon.setdefault(words[0], []):
            lexicon[words[0]].append(tag)
    if not lexicon:
        raise InputError(f"{path} holds no word with a tag. Write one entry a line, as `file<TAB>NOUN`.")
    return lexicon
