from tmgraft.build.held_out import read_training_rows
from tmgraft.build.job import running
from tmgraft.build.shards import share_of
from tmgraft.checks.suspects import Suspects
from tmgraft.smt.phrases.count import count_pairs

with running(snakemake) as job:  # type: ignore[name-defined]
    aligned = read_training_rows(job.input.aligned, job.input.left_out)
    is_doubtful = Suspects.load(job.input.checks).levels_of(aligned.ids) > 0
    longest = min(filter(None, (job.params.max_length, job.params.shorter)))
    count_pairs(aligned, longest, is_doubtful, share_of(job.wildcards.share)).save(job.output.pairs)
