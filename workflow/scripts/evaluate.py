from tmgraft.build.job import running
from tmgraft.build.samples import read_sample
from tmgraft.engine.engine import Engine
from tmgraft.evaluation.files import save_evaluation
from tmgraft.evaluation.outputs import translate_test_set
from tmgraft.formats.arrays import load_json

with running(snakemake) as job:  # type: ignore[name-defined]
    engine, test = Engine.load(job.input.assembled.parent), read_sample(job.input.test, job.params.settings)
    chosen = [] if job.params.is_incremental else job.params.settings["evaluation"]["modes"]
    modes = [mode for mode in engine.modes if mode in (*chosen, engine.default_mode)]
    save_evaluation(
        translate_test_set(engine, test, load_json(job.input.held_out), job.threads, modes), job.output.scores
    )
