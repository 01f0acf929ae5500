from collections import Counter

from tmgraft.build.extraction import check_unchanged, gather_units, store_units
from tmgraft.build.job import running
from tmgraft.build.samples import read_sample
from tmgraft.formats.arrays import save_json

with running(snakemake) as job:  # type: ignore[name-defined]
    for sample in filter(None, (job.input.dev, job.input.test)):
        read_sample(sample, job.params.settings)  # a fault in it should stop the build now, not after training
    documents, counts = list(zip(job.input.source_documents, job.input.target_documents, strict=True)), Counter[str]()
    units = gather_units(job.input.memories, documents, job.input.corrections, job.params.settings, counts)
    summary = store_units(units, job.output.segments, job.output.preferences)
    check_unchanged(
        [*job.input.memories, *job.input.source_documents, *job.input.target_documents], job.params.checksums
    )
    save_json(job.output.summary, summary | {"counts": counts})
