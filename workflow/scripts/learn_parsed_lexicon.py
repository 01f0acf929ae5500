from itertools import chain

from tmgraft.build.job import running
from tmgraft.formats.arrays import load_json
from tmgraft.formats.trees.files import read_treebank
from tmgraft.smt.alignment.settings import AlignmentSettings
from tmgraft.treebank.parsed.pairs import learn_lexicon, read_parsed_pairs

with running(snakemake) as job:  # type: ignore[name-defined]
    held_out = set(load_json(job.input.held_out))
    training = (pair for pair in read_parsed_pairs(job.input.pairs) if pair.id not in held_out)
    gold = read_treebank(job.input.gold) if job.input.gold else []
    words = chain(
        ((pair.source.words, pair.target.words) for pair in training),
        ((pair.source.words, pair.target.words) for pair in gold),
    )
    learn_lexicon(words, AlignmentSettings(**job.params.settings)).save(job.output.lexicon)
