import shutil

from tmgraft.build.job import running

with running(snakemake) as job:  # type: ignore[name-defined]
    if job.input.previous:
        shutil.copytree(job.input.previous, job.output.forms)
    else:
        from tmgraft.build.held_out import read_training_rows
        from tmgraft.formats.arrays import save_json
        from tmgraft.smt.endings import SWAPS_FILE, learn_swaps
        from tmgraft.smt.lexicon import Lexicon

        lexicon = Lexicon.count(read_training_rows(job.input.aligned, job.input.left_out))
        save_json(job.output.forms / SWAPS_FILE, {"swaps": learn_swaps(lexicon)})
