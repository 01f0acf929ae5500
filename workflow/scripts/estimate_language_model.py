from functools import partial

from tmgraft.build.held_out import read_training_rows
from tmgraft.build.job import running
from tmgraft.smt.language_model.estimate import estimate_language_model
from tmgraft.smt.moses.training import estimate_with_lmplz

with running(snakemake) as job:  # type: ignore[name-defined]
    estimate = partial(estimate_with_lmplz, job.params.moses) if job.params.moses else estimate_language_model
    sentences = read_training_rows(job.input.corpus, job.input.left_out).target
    estimate(sentences, **job.params.settings).save(job.output.model)
