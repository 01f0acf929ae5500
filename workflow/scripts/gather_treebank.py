import numpy as np

from tmgraft.build.job import running
from tmgraft.formats.models.corpus_parquet import read_corpus, write_corpus
from tmgraft.memory.store import read_ids

with running(snakemake) as job:  # type: ignore[name-defined]
    treebank = read_corpus([*job.input.shards, job.input.previous] if job.input.previous else job.input.shards)
    is_there = np.isin(treebank.ids, read_ids(job.input.corpus))
    write_corpus(job.output.treebank, treebank if is_there.all() else treebank.take(np.flatnonzero(is_there)))
