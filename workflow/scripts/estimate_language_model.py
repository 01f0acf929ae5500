from tmgraft.build.held_out import read_training_rows
from tmgraft.build.job import running
from tmgraft.smt.language_model.estimate import estimate_language_model

with running(snakemake) as job:
    sentences = read_training_rows(job.input.corpus, job.input.held_out).target
    estimate_language_model(sentences, **job.params.settings).save(job.output.model)
