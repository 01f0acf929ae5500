import shutil

from tmgraft.build.held_out import read_training_rows
from tmgraft.build.job import running
from tmgraft.memory.store import read_store

with running(snakemake) as job:
    if job.params.previous:
        shutil.copytree(job.params.previous, job.output.text)
    else:
        from tmgraft.text.learn import learn_restorer

        aligned = read_training_rows(job.input.aligned, job.input.held_out)
        restorer = learn_restorer(read_store(job.input.segments), aligned, job.params.source, job.params.target)
        restorer.save(job.output.text)
