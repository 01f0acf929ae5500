import shutil

from tmgraft.build.job import running
from tmgraft.build.samples import read_sample
from tmgraft.core.files.checksums import files_under
from tmgraft.formats.arrays import load_json

with running(snakemake) as job:  # type: ignore[name-defined]
    if job.input.previous:
        shutil.copyfile(job.input.previous, job.output.weights)
    else:
        from tmgraft.engine.engine import Engine
        from tmgraft.engine.tuning import TuningSettings, tune_engine

        settings = job.params.settings
        engine = Engine({part.name: part for part in job.input.parts if part.is_file() or files_under(part)}, settings)
        dev, held_out = read_sample(job.input.dev, settings), load_json(job.input.held_out)
        tune_engine(engine, dev, held_out, job.output.weights, job.threads, TuningSettings(**settings["tuning"]))
