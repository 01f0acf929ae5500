from tmgraft.build.background import read_background
from tmgraft.build.job import running
from tmgraft.formats.arrays import save_json
from tmgraft.formats.models.corpus_parquet import write_corpus

with running(snakemake) as job:  # type: ignore[name-defined]
    corpus, forms = read_background(job.input.files, job.params.settings)
    write_corpus(job.output.corpus, corpus)
    save_json(job.output.forms, forms)
