from collections import Counter

import numpy as np

from tmgraft.build.job import running
from tmgraft.build.shards import shard_rows
from tmgraft.formats.arrays import save_json
from tmgraft.formats.models.corpus_parquet import read_corpus, write_corpus
from tmgraft.memory.store import read_ids, read_store
from tmgraft.text.corpus import CleaningSettings, prepare_corpus
from tmgraft.text.survey import load_preparers

with running(snakemake) as job:  # type: ignore[name-defined]
    ids, earlier, unfit = read_ids(job.input.segments), job.input.earlier, Counter[str]()
    rows = shard_rows(job.wildcards.shard, len(ids))
    units = read_store(job.input.segments, rows[~np.isin(ids[rows], read_ids(earlier))] if earlier else rows)
    corpus = prepare_corpus(units, load_preparers(job.input.rules), CleaningSettings(**job.params.settings), unfit)
    write_corpus(job.output.corpus, corpus)
    if earlier:
        both = read_corpus([job.output.corpus, earlier])
        write_corpus(job.output.corpus, both.take(np.flatnonzero(np.isin(both.ids, ids[rows]))))
    save_json(job.output.unfit, unfit)
