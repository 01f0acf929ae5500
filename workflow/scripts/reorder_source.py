from tmgraft.build.job import running
from tmgraft.formats.models.corpus_parquet import read_corpus, write_corpus
from tmgraft.treebank.reorder import reorder_corpus

with running(snakemake) as job:  # type: ignore[name-defined]
    write_corpus(job.output.corpus, reorder_corpus(read_corpus(job.input.corpus), read_corpus(job.input.treebank)))
