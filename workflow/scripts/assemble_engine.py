from tmgraft.build.assemble import copy_parts, write_manifest
from tmgraft.build.job import running
from tmgraft.memory.index import write_preferences
from tmgraft.memory.store import read_occurrences

with running(snakemake) as job:
    copy_parts([*job.input.parts, job.input.weights], job.output.engine)
    write_preferences(job.output.engine / "memory", *read_occurrences(job.input.occurrences))
    write_manifest(job.output.engine, job.params.settings, job.params.inputs, job.wildcards.data)
