from tmgraft.build.background import read_monolingual
from tmgraft.build.job import running
from tmgraft.formats.arrays import save_json
from tmgraft.smt.language_model.estimate import estimate_language_model

with running(snakemake) as job:  # type: ignore[name-defined]
    sentences, forms = read_monolingual(job.input.files, job.params.settings)
    save_json(job.output.forms, forms)
    estimate_language_model(sentences, **job.params.settings["language_model"]).save(job.output.model)
