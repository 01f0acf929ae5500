from tmgraft.build.job import running
from tmgraft.formats.models.corpus_parquet import read_corpus, write_corpus
from tmgraft.smt.alignment.incremental import align_incrementally
from tmgraft.smt.alignment.settings import AlignmentSettings

with running(snakemake) as job:  # type: ignore[name-defined]
    corpus, previous = read_corpus(job.input.corpus), read_corpus(job.input.previous)
    write_corpus(job.output.aligned, align_incrementally(corpus, previous, AlignmentSettings(**job.params.settings)))
