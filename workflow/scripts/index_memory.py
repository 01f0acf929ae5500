from tmgraft.build.job import running
from tmgraft.memory.index import build_index
from tmgraft.memory.store import read_store
from tmgraft.text.survey import load_preparers

with running(snakemake) as job:  # type: ignore[name-defined]
    build_index(read_store(job.input.segments), job.output.memory, load_preparers(job.input.rules)[0].matching_text)
