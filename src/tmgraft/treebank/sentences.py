"""Link sentences that come as trees, tagged strings or plain strings."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from tmgraft.core.arrays import Array
from tmgraft.formats.trees.tree import Sentence, Tree, TreePair
from tmgraft.smt.lexicon import Lexicon
from tmgraft.treebank.linker import NO_LINKS, link_pair
from tmgraft.treebank.lookup import lexicon_words
from tmgraft.treebank.settings import LinkSettings, RuleSettings
from tmgraft.treebank.supervised.classifier import DEFAULT_THRESHOLD, NodeClassifier
from tmgraft.treebank.supervised.high_recall import add_links
from tmgraft.treebank.supervised.words import align_words

LONGEST_SUPERVISED = 200
NOT_SUPERVISED = f"pairs without two trees of up to {LONGEST_SUPERVISED} words, left to the unsupervised aligner"


@dataclass(frozen=True)
class SentenceLinker:
    """The aligner of 2008 or, given a `classifier`, the supervised one; then the high-recall rules, if enabled."""

    lexicon: Lexicon
    settings: LinkSettings = LinkSettings()
    classifier: NodeClassifier | None = None
    threshold: float = DEFAULT_THRESHOLD
    rules: RuleSettings = RuleSettings()
    counts: Counter[str] = field(default_factory=Counter)

    @classmethod
    def from_settings(
        cls, lexicon: Lexicon, treebank: Mapping[str, Any], parsed: Mapping[str, Any], classifier: NodeClassifier | None
    ) -> SentenceLinker:
        """`treebank` and `parsed` are those sections of the configuration."""
        rules = RuleSettings(**parsed["high_recall"])
        return cls(lexicon, LinkSettings(**treebank), classifier, parsed["threshold"], rules)

    def link(self, source: Sentence, target: Sentence) -> TreePair:
        if not (self.classifier or self.rules.enabled):
            return self._link_unsupervised(source, target)
        if not (source.tree and target.tree) or max(len(source.words), len(target.words)) > LONGEST_SUPERVISED:
            self.counts[NOT_SUPERVISED] += 1
            return self._link_unsupervised(source, target)
        words = align_words(source.words, target.words, self.lexicon)
        if self.classifier:
            pair = self.classifier.link(source.tree, target.tree, words, self.threshold)
        else:
            pair = self._link_unsupervised(source, target)
        return add_links(pair, words, self.rules) if self.rules.enabled else pair

    def _link_unsupervised(self, source: Sentence, target: Sentence) -> TreePair:
        if max(len(source.words), len(target.words)) > self.settings.max_words:
            self.counts[f"pairs of over {self.settings.max_words} words, left unlinked (treebank.max_words)"] += 1
            return _with_trees(source, target, NO_LINKS)
        matrices = self.lexicon.matrices(*lexicon_words(source.words, target.words, self.lexicon))
        source_spans, target_spans = (side.tree.spans() if side.tree else None for side in (source, target))
        return _with_trees(source, target, link_pair(*matrices, self.settings, source_spans, target_spans, self.counts))


def _with_trees(source: Sentence, target: Sentence, links: Array) -> TreePair:
    """A string's tree is made of its linked spans."""
    return TreePair(
        source.tree or Tree.from_spans(source.words, links[:, :2].tolist(), source.tags),
        target.tree or Tree.from_spans(target.words, links[:, 2:].tolist(), target.tags),
        links,
    )
