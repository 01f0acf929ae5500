from tmgraft.build.job import running
from tmgraft.memory.index import build_index
from tmgraft.memory.store import read_store

with running(snakemake) as job:  # type: ignore[name-defined]
    build_index(read_store(job.input.segments), job.output.memory)
