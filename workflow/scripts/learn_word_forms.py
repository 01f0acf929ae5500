import shutil

from tmgraft.build.job import running

with running(snakemake) as job:  # type: ignore[name-defined]
    if job.input.previous:
        shutil.copytree(job.input.previous, job.output.forms)
    else:
        from tmgraft.build.held_out import read_training_rows
        from tmgraft.smt.word_forms.model import WordForms

        WordForms.learn(read_training_rows(job.input.aligned, job.input.left_out)).save(job.output.forms)
