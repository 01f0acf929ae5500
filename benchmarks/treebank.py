"""Time the string-to-string aligner on a built corpus, and beside it the original aligner on a sample.

    python benchmarks/treebank.py ALIGNED.parquet [--original PATH/align_str2str] [--sample 300]

ALIGNED.parquet is a build's `results/alignment/*/*/aligned.parquet`. Compiling the kernels is timed apart.
"""

import argparse
import re
import resource
import subprocess
import tempfile
from pathlib import Path
from time import process_time

import numpy as np

from tmgraft.formats.models.corpus import Corpus
from tmgraft.formats.models.corpus_parquet import read_corpus
from tmgraft.formats.trees.files import read_treebank
from tmgraft.formats.trees.tree import TreePair
from tmgraft.smt.lexicon import Lexicon
from tmgraft.smt.lexicon_text import write_lexicons
from tmgraft.treebank.agreement import compare_links
from tmgraft.treebank.corpus import link_corpus
from tmgraft.treebank.settings import LinkSettings

# The original takes seconds a pair on longer ones, and crashes on some.
LONGEST_SAMPLED = 30
# It prints progress between the pairs.
LINKED_PAIR = re.compile(rb"^\(.*\n\(.*\n.*\n", re.MULTILINE)


def timed(corpus: Corpus, lexicon: Lexicon) -> tuple[Corpus, float]:
    started = process_time()
    return link_corpus(corpus, lexicon, LinkSettings()), process_time() - started


def run_original(program: Path, corpus: Corpus, folder: Path) -> float:
    """Its CPU seconds, with those of reading the lexicons. The links are left in `output.txt`."""
    pairs = zip(corpus.source, corpus.target, strict=True)
    (folder / "input.txt").write_text("".join(f"{' '.join(s)}\n{' '.join(t)}\n\n\n" for s, t in pairs), "utf-8")
    command = [program.resolve(), "str2str", "plain", "parse", "lex.f2e", "lex.e2f", "input.txt"]
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    printed = subprocess.run(command, cwd=folder, check=True, capture_output=True).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    (folder / "output.txt").write_bytes(b"\n".join(LINKED_PAIR.findall(printed)))
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def compare(program: Path, corpus: Corpus, lexicon: Lexicon, size: int) -> None:
    lengths = np.maximum(np.diff(corpus.source.offsets), np.diff(corpus.target.offsets))
    sample = corpus.take(np.flatnonzero(lengths <= LONGEST_SAMPLED)[:size])
    treebank, seconds = timed(sample, lexicon)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_lexicons(lexicon, folder)
        start_up = run_original(program, corpus.take(np.array([lengths.argmin()])), folder)
        original_seconds = run_original(program, sample, folder) - start_up
        original = read_treebank([folder / "output.txt"])
    ours = list(map(TreePair.from_links, treebank.source, treebank.target, treebank.links, strict=True))
    print(f"{len(sample)} pairs of up to {LONGEST_SAMPLED} words: {seconds:.2f} CPU s, original {original_seconds:.1f}")
    print(f"agreement with the original: {compare_links(ours, original)['all']}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("aligned", type=Path)
    parser.add_argument("--original", type=Path, help="the original aligner's string-to-string program")
    parser.add_argument("--sample", type=int, default=300, help="pairs to give it")
    parser.add_argument("--sample-only", action="store_true", help="do not link the whole corpus")
    arguments = parser.parse_args()
    corpus = read_corpus(arguments.aligned)
    lexicon = Lexicon.count(corpus)
    print(f"compiling or loading the kernels: {timed(corpus.take(np.arange(1)), lexicon)[1]:.1f} CPU s")
    if arguments.original:
        compare(arguments.original, corpus, lexicon, arguments.sample)
    if not arguments.sample_only:
        treebank, seconds = timed(corpus, lexicon)
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
        print(f"{len(treebank)} pairs, {len(treebank.links.links)} links: {seconds:.1f} CPU s, {megabytes} MB")


if __name__ == "__main__":
    main()
