import shutil

from tmgraft.build.assemble import copy_parts, write_manifest
from tmgraft.build.job import running
from tmgraft.build.layout import ENGINE
from tmgraft.core.files.atomic import staged
from tmgraft.core.files.checksums import files_under
from tmgraft.engine.manifest import MANIFEST

with running(snakemake) as job, staged(job.folder / ENGINE, replace_folder=True) as engine:  # type: ignore[name-defined]
    copy_parts([*job.input.parts, job.input.weights], engine)
    copy_parts(files_under(job.input.preferences), engine / "memory")
    settings = job.params.settings
    if settings["translation"]["mode"] == "auto":
        settings["translation"]["mode"] = "nmt" if files_under(engine / "nmt") else "hybrid"
    write_manifest(engine, settings, job.params.inputs, job.wildcards.data)
    shutil.copyfile(engine / MANIFEST, job.output.assembled)
