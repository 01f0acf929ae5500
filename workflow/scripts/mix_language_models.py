from tmgraft.build.job import logger, running
from tmgraft.build.samples import read_sample
from tmgraft.formats.arrays import load_json, save_json
from tmgraft.smt.language_model.mixture import mix_models, mixing_weights
from tmgraft.smt.language_model.model import LanguageModel
from tmgraft.text.survey import load_preparers
from tmgraft.text.usual_forms import usual_forms

with running(snakemake) as job:  # type: ignore[name-defined]
    models = [LanguageModel.load(folder) for folder in (job.input.own, *job.input.others)]
    target, dev = load_preparers(job.input.rules)[1], read_sample(job.input.dev, job.params.settings)
    weights = mixing_weights(models, (target.prepare(unit.target).words for unit in dev))
    logger.info("the weights of the memory's model and the others: %s", weights.tolist())
    mix_models(models, weights).save(job.output.model)
    save_json(job.output.forms, usual_forms(map(load_json, job.input.forms), target.lower))
