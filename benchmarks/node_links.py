"""Score the node aligners: against the original aligner, the full search and gold links.

python benchmarks/node_links.py [--shared ../shared] [--folds 10] [--tiger]
"""

import argparse
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from tmgraft.core.files.decoding import read_lines
from tmgraft.core.files.sources import file_source
from tmgraft.formats.trees.bracketed import read_sentence_pairs
from tmgraft.formats.trees.files import read_treebank
from tmgraft.formats.trees.tree import Sentence, TreePair
from tmgraft.smt.lexicon import Lexicon
from tmgraft.smt.lexicon_text import read_lexicons
from tmgraft.treebank.agreement import Agreement, compare_links, compare_with_full_search
from tmgraft.treebank.sentences import SentenceLinker
from tmgraft.treebank.settings import LinkSettings, RuleSettings
from tmgraft.treebank.supervised.training import train_classifier

VARIANTS = {
    "skip1": LinkSettings(skip=1, span1=False),
    "skip2": LinkSettings(skip=2, span1=False),
    "skip1 span1": LinkSettings(skip=1),
    "skip2 span1": LinkSettings(),
    "skip2 span1, rescored": LinkSettings(rescore=True),
}
ANY_LENGTH = LinkSettings(max_words=200)
HIGH_PRECISION_THRESHOLD = 0.9
RULES = RuleSettings(enabled=True)

Sentences = Sequence[tuple[Sentence, Sentence]]


def heading(title: str) -> None:
    print(f"\n| {title} | lexical P / R / F | non-lexical P / R / F | all P / R / F |\n|---|---|---|---|")


def row(name: str, scores: dict[str, Agreement]) -> None:
    cells = (f"{one.precision:.1f} / {one.recall:.1f} / {one.f_score:.1f}" for one in scores.values())
    print(f"| {name} | {' | '.join(cells)} |", flush=True)


def read_reference(folder: Path) -> tuple[Sentences, Lexicon]:
    pairs = read_sentence_pairs(read_lines(file_source(folder / "input.txt")), "input.txt")
    lexicon = read_lexicons(folder / "lex.f2e.gz", folder / "lex.e2f.gz")
    return [(source.sentence, target.sentence) for source, target in pairs], lexicon


def link_all(sentences: Sentences, linker: SentenceLinker) -> list[TreePair]:
    return [linker.link(*pair) for pair in sentences]


def against_original(reference: Path) -> None:
    heading("against the original aligner")
    for kind in ("strings", "trees"):
        sentences, lexicon = read_reference(reference / kind)
        original = read_treebank([reference / kind / "original.txt"])
        for name, settings in ((kind, LinkSettings()), (f"{kind}, pairs of over 80 words too", ANY_LENGTH)):
            row(name, compare_links(link_all(sentences, SentenceLinker(lexicon, settings)), original))


def against_full_search(sentences: Sentences, lexicon: Lexicon) -> None:
    heading("against the full search")
    for name, settings in VARIANTS.items():
        linker = SentenceLinker(lexicon, settings)
        scores, left_out = compare_with_full_search(link_all(sentences, linker), sentences, linker)
        row(f"{name} ({left_out} over budget)", scores)


def against_gold(gold: list[TreePair], lexicon: Lexicon, folds: int) -> None:
    heading(f"against gold links, {len(gold)} pairs")
    sentences = [(Sentence.of(pair.source), Sentence.of(pair.target)) for pair in gold]
    for name, settings in (VARIANTS | {"full search": LinkSettings(search="full")}).items():
        row(name, compare_links(link_all(sentences, SentenceLinker(lexicon, settings)), gold))
    row("skip2 span1 + rules", compare_links(link_all(sentences, SentenceLinker(lexicon, rules=RULES)), gold))
    found = defaultdict(list)
    for fold in range(folds):
        classifier = train_classifier([pair for n, pair in enumerate(gold) if n % folds != fold], lexicon)
        default = SentenceLinker(lexicon, classifier=classifier)
        for linker in (default, replace(default, threshold=HIGH_PRECISION_THRESHOLD)):
            name = f"supervised at {linker.threshold}, {folds} folds"
            found[name] += link_all(sentences[fold::folds], linker)
            found[f"{name} + rules"] += link_all(sentences[fold::folds], replace(linker, rules=RULES))
    for name, pairs in found.items():
        row(name, compare_links(pairs, [pair for fold in range(folds) for pair in gold[fold::folds]]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shared", type=Path, default=Path("../shared"))
    parser.add_argument("--folds", type=int, default=10)
    parser.add_argument("--tiger", action="store_true", help="score only against the gold links' TIGER-XML form")
    arguments = parser.parse_args()
    reference, europarl = arguments.shared / "reference/subtree", arguments.shared / "gold/europarl-en-nl"
    sentences, lexicon = read_reference(reference / "trees")
    if arguments.tiger:
        gold = [europarl / "nl-en_125.xml", *sorted(europarl.glob("*.tiger"))]
    else:
        gold = [reference / "trees/gold.txt"]
        against_original(reference)
        against_full_search(sentences, lexicon)
    against_gold(read_treebank(gold), lexicon, arguments.folds)


if __name__ == "__main__":
    main()
