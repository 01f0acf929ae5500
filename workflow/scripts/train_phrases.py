import shutil
from functools import partial

from tmgraft.build.job import running

with running(snakemake) as job:  # type: ignore[name-defined]
    if getattr(job.input, "previous", None):
        shutil.copytree(job.input.previous, job.output.table)
    else:
        from tmgraft.build.held_out import read_training_rows
        from tmgraft.smt.moses.training import train_with_moses
        from tmgraft.smt.phrases.count import CountedPairs
        from tmgraft.smt.phrases.train import table_of

        aligned, settings = read_training_rows(job.input.aligned, job.input.left_out), job.params.settings
        scoring = settings["smoothing"], settings["table_size"]
        if job.params.moses:
            longest = min(filter(None, (settings["max_length"], job.params.shorter)))
            table = train_with_moses(job.params.moses, aligned, longest, *scoring)
        else:
            shares = [partial(CountedPairs.load, folder) for folder in job.input.shares]
            table = table_of(aligned, shares, *scoring, settings["quantise"], job.params.min_count)
        table.save(job.output.table)
