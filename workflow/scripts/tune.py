import shutil

from tmgraft.build.held_out import read_sample
from tmgraft.build.job import running
from tmgraft.formats.arrays import load_json

with running(snakemake) as job:
    if job.params.previous:
        shutil.copyfile(job.params.previous, job.output.weights)
    else:
        from tmgraft.engine import Engine
        from tmgraft.tuning import tune_engine

        settings = job.params.settings
        engine = Engine({part.name: part for part in job.input.parts}, settings)
        dev, held_out = read_sample(job.input.dev, settings), load_json(job.input.held_out)
        tune_engine(engine, dev, held_out, job.output.weights, job.threads, **settings["tuning"])
