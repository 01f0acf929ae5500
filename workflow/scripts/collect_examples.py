from tmgraft.build.job import running
from tmgraft.formats.models.corpus_parquet import read_corpus
from tmgraft.memory.examples import build_examples

with running(snakemake) as job:  # type: ignore[name-defined]
    build_examples(read_corpus(job.input.aligned), read_corpus(job.input.treebank), job.output.examples)
