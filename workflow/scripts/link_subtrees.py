import numpy as np

from tmgraft.build.job import running
from tmgraft.build.shards import shard_rows
from tmgraft.formats.models.corpus_parquet import read_rows, write_corpus
from tmgraft.memory.store import read_ids
from tmgraft.smt.lexicon import Lexicon
from tmgraft.treebank.corpus import link_corpus
from tmgraft.treebank.settings import LinkSettings

with running(snakemake) as job:  # type: ignore[name-defined]
    ids = read_ids(job.input.corpus)
    rows = shard_rows(job.wildcards.shard, len(ids))
    if job.input.previous:
        rows = rows[~np.isin(ids[rows], read_ids(job.input.previous))]
    treebank = link_corpus(
        read_rows(job.input.corpus, rows), Lexicon.load(job.input.lexicon), LinkSettings(**job.params.settings)
    )
    write_corpus(job.output.treebank, treebank)
