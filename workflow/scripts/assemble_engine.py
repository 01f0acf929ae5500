import shutil

from tmgraft.build.assemble import copy_parts, write_manifest
from tmgraft.build.job import running
from tmgraft.build.layout import ENGINE
from tmgraft.core.files.atomic import staged
from tmgraft.engine.manifest import MANIFEST
from tmgraft.memory.index import write_preferences
from tmgraft.memory.store import read_occurrences

with running(snakemake) as job, staged(job.folder / ENGINE, replace_folder=True) as engine:  # type: ignore[name-defined]
    copy_parts([*job.input.parts, job.input.weights], engine)
    write_preferences(engine / "memory", *read_occurrences(job.input.occurrences))
    write_manifest(engine, job.params.settings, job.params.inputs, job.wildcards.data)
    shutil.copyfile(engine / MANIFEST, job.output.assembled)
