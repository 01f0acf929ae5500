from tmgraft.build.job import running
from tmgraft.formats.models.corpus_parquet import read_corpus
from tmgraft.smt.language_model.estimate import estimate_language_model
from tmgraft.smt.phrases.train import train_phrases

with running(snakemake) as job:  # type: ignore[name-defined]
    aligned = read_corpus(job.input.aligned)
    train_phrases(aligned, **job.params.phrases).save(job.output.table)
    estimate_language_model(aligned.target, **job.params.language_model).save(job.output.model)
