from functools import partial

from tmgraft.build.held_out import read_training_rows
from tmgraft.build.job import running
from tmgraft.smt.moses.training import train_with_moses
from tmgraft.smt.phrases.train import train_phrases

with running(snakemake) as job:
    train = partial(train_with_moses, job.params.moses) if job.params.moses else train_phrases
    aligned = read_training_rows(job.input.aligned, job.input.held_out)
    train(aligned, **job.params.settings).save(job.output.table)
