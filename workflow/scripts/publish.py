from tmgraft.build.job import running
from tmgraft.build.publish import publish

with running(snakemake) as job:  # type: ignore[name-defined]
    publish(job.params.built, job.params.links, job.output.record)
