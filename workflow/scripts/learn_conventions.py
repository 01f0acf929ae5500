import shutil

from tmgraft.build.held_out import read_training_rows
from tmgraft.build.job import running
from tmgraft.memory.store import read_ids, read_store

with running(snakemake) as job:  # type: ignore[name-defined]
    if job.input.previous:
        shutil.copytree(job.input.previous, job.output.text)
    else:
        from tmgraft.text.learn import SAMPLE_SEGMENTS, learn_restorer
        from tmgraft.text.survey import load_preparers
        from tmgraft.transducers.cascade.assembly import VALUE_STAGES, assemble_cascade
        from tmgraft.transducers.cascade.cascade import VALUES_FILE

        aligned = read_training_rows(job.input.aligned, job.input.held_out, SAMPLE_SEGMENTS)
        languages, preparers = (job.params.source, job.params.target), load_preparers(job.input.rules)
        rows = read_ids(job.input.segments).searchsorted(aligned.ids)
        restorer = learn_restorer(read_store(job.input.segments, rows), aligned, *languages, preparers)
        restorer.save(job.output.text)
        assemble_cascade(*languages, stages=VALUE_STAGES).save(job.output.text / VALUES_FILE)
