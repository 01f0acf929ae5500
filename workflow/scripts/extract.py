import shutil
from collections import Counter

from tmgraft.build.extraction import announce_guesses, check_unchanged, gather_units, store_units
from tmgraft.build.job import running
from tmgraft.build.layout import PREFERENCES, SEGMENTS, SUMMARY, SURVEYS
from tmgraft.build.samples import read_sample
from tmgraft.formats.arrays import load_json, save_json

with running(snakemake) as job:  # type: ignore[name-defined]
    for sample in filter(None, (job.input.dev, job.input.test)):
        read_sample(sample, job.params.settings)  # a fault in it should stop the build now, not after training
    if ((surveyed := SURVEYS / job.wildcards.key) / SUMMARY).exists():
        summary = load_json(surveyed / SUMMARY)
        (surveyed / SUMMARY).unlink()  # if this job is killed now, the next one reads the memories itself
        shutil.move(surveyed / SEGMENTS, job.output.segments)
        shutil.move(surveyed / PREFERENCES, job.output.preferences)
    else:
        documents = list(zip(job.input.source_documents, job.input.target_documents, strict=True))
        counts = Counter[str]()
        units = gather_units(job.input.memories, documents, job.input.corrections, job.params.settings, counts)
        summary = store_units(units, counts, job.output.segments, job.output.preferences)
    announce_guesses(summary["counts"])
    check_unchanged(
        [*job.input.memories, *job.input.source_documents, *job.input.target_documents, *job.input.corrections],
        job.params.checksums,
    )
    save_json(job.output.summary, summary)
