from tmgraft.build.job import running
from tmgraft.formats.corpus_parquet import read_corpus
from tmgraft.seeding.examples import build_examples

with running(snakemake) as job:
    build_examples(read_corpus(job.input.aligned), read_corpus(job.input.treebank), job.output.examples)
