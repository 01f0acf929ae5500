from tmgraft.build.extraction import check_unchanged, extract_memories
from tmgraft.build.held_out import read_sample
from tmgraft.build.job import running
from tmgraft.formats.arrays import save_json

with running(snakemake) as job:
    for sample in filter(None, (job.input.dev, job.input.test)):
        read_sample(sample, job.params.settings)  # a fault in it should stop the build now, not after training
    summary = extract_memories(job.input.memories, job.params.settings, job.output.segments, job.output.occurrences)
    check_unchanged(job.input.memories, job.params.checksums)
    save_json(job.output.summary, summary)
