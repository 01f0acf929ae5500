from tmgraft.build.background import read_background
from tmgraft.build.job import running
from tmgraft.formats.models.corpus_parquet import write_corpus

with running(snakemake) as job:  # type: ignore[name-defined]
    write_corpus(job.output.corpus, read_background(job.input.files, job.params.settings))
