from tmgraft.build.held_out import read_sample
from tmgraft.build.job import running
from tmgraft.engine import Engine
from tmgraft.evaluation.files import save_evaluation
from tmgraft.evaluation.trial import run_trial
from tmgraft.formats.arrays import load_json

with running(snakemake) as job:
    engine, test = Engine.load(job.input.engine), read_sample(job.input.test, job.params.settings)
    chosen = [] if job.params.is_incremental else job.params.settings["evaluation"]["modes"]
    modes = [mode for mode in engine.modes if mode in (*chosen, engine.default_mode)]
    save_evaluation(run_trial(engine, test, load_json(job.input.held_out), job.threads, modes), job.output.scores)
