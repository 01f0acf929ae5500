from tmgraft.build.job import running
from tmgraft.formats.models.corpus_parquet import read_corpus, write_corpus
from tmgraft.smt.alignment.directions import align_direction
from tmgraft.smt.alignment.settings import AlignmentSettings

with running(snakemake) as job:  # type: ignore[name-defined]
    settings = AlignmentSettings(**job.params.settings)
    corpus = read_corpus(job.input.corpus)
    write_corpus(job.output.aligned, align_direction(corpus, job.wildcards.direction, settings, job.params.effort))
