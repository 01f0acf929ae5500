from tmgraft.build.held_out import read_training_rows
from tmgraft.build.job import running
from tmgraft.smt.phrases.train import train_phrases

with running(snakemake) as job:
    aligned = read_training_rows(job.input.aligned, job.input.held_out)
    train_phrases(aligned, **job.params.settings).save(job.output.table)
