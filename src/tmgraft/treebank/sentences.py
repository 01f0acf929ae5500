"""Link sentences that come as trees, tagged strings or plain strings."""

from collections import Counter

from tmgraft.formats.bracketed import Sentence
from tmgraft.formats.tree import Tree, TreePair
from tmgraft.smt.lexicon import Lexicon
from tmgraft.treebank.linker import NO_LINKS, link_pair
from tmgraft.treebank.settings import LinkSettings


def link_sentences(
    source: Sentence, target: Sentence, lexicon: Lexicon, settings: LinkSettings, counts: Counter[str]
) -> TreePair:
    """A string's tree is made of its linked spans."""
    if any(side.tree is None and len(side.words) > settings.max_words for side in (source, target)):
        counts[f"pairs left unlinked for a string of over {settings.max_words} words (treebank.max_words)"] += 1
        links = NO_LINKS
    else:
        source_spans, target_spans = (side.tree.spans() if side.tree else None for side in (source, target))
        links = link_pair(*lexicon.matrices(source.words, target.words), settings, source_spans, target_spans, counts)
    source_tree = source.tree or Tree.from_spans(source.words, links[:, :2].tolist(), source.tags)
    return TreePair(
        source_tree, target.tree or Tree.from_spans(target.words, links[:, 2:].tolist(), target.tags), links
    )
