from collections import Counter

from tmgraft.build.job import running
from tmgraft.build.shards import shard_rows
from tmgraft.formats.arrays import save_json
from tmgraft.formats.corpus_parquet import write_corpus
from tmgraft.memory.store import read_ids, read_store
from tmgraft.text.corpus import CleaningSettings, prepare_corpus

with running(snakemake) as job:
    rows = read_store(job.input.segments, shard_rows(job.wildcards.shard, len(read_ids(job.input.segments))))
    unfit = Counter()
    corpus = prepare_corpus(rows, job.params.source, job.params.target, CleaningSettings(**job.params.settings), unfit)
    write_corpus(job.output.corpus, corpus)
    save_json(job.output.unfit, unfit)
