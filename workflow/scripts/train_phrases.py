import shutil
from functools import partial

from tmgraft.build.job import running

with running(snakemake) as job:  # type: ignore[name-defined]
    if hasattr(job.input, "previous") and job.input.previous:
        shutil.copytree(job.input.previous, job.output.table)
    else:
        from tmgraft.build.held_out import read_training_rows
        from tmgraft.smt.moses.training import train_with_moses
        from tmgraft.smt.phrases.train import train_phrases

        train = partial(train_with_moses, job.params.moses) if job.params.moses else train_phrases
        train(read_training_rows(job.input.aligned, job.input.held_out), **job.params.settings).save(job.output.table)
