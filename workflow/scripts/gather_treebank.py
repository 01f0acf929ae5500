import numpy as np

from tmgraft.build.job import running
from tmgraft.formats.models.corpus_parquet import read_corpus, write_corpus
from tmgraft.memory.store import read_ids

with running(snakemake) as job:  # type: ignore[name-defined]
    treebank = read_corpus([*job.input.shards, job.input.previous] if job.input.previous else job.input.shards)
    still_there = np.flatnonzero(np.isin(treebank.ids, read_ids(job.input.corpus)))
    write_corpus(job.output.treebank, treebank.take(still_there))
