from tmgraft.build.job import running
from tmgraft.memory.index import index_batches
from tmgraft.memory.store import read_batches
from tmgraft.text.survey import load_preparers

with running(snakemake) as job:  # type: ignore[name-defined]
    index_batches(read_batches(job.input.segments), job.output.memory, load_preparers(job.input.rules)[0].matching_text)
