from tmgraft.build.job import running
from tmgraft.evaluation.comparison import write_comparison

with running(snakemake) as job:  # type: ignore[name-defined]
    write_comparison(dict(zip(job.params.names, job.input.scores, strict=True)), job.output.comparison)
