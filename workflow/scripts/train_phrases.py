import shutil

from tmgraft.build.job import running

with running(snakemake) as job:  # type: ignore[name-defined]
    if hasattr(job.input, "previous") and job.input.previous:
        shutil.copytree(job.input.previous, job.output.table)
    else:
        from tmgraft.build.held_out import read_training_rows
        from tmgraft.checks.suspects import Suspects
        from tmgraft.smt.moses.training import train_with_moses
        from tmgraft.smt.phrases.train import train_phrases

        aligned = read_training_rows(job.input.aligned, job.input.left_out)
        if job.params.moses:
            table = train_with_moses(job.params.moses, aligned, **job.params.settings)
        else:
            is_doubtful = Suspects.load(job.input.checks).levels_of(aligned.ids) > 0
            table = train_phrases(aligned, **job.params.settings, is_doubtful=is_doubtful)
        table.save(job.output.table)
