from tmgraft.build.job import running
from tmgraft.drafting.weights import EngineWeights
from tmgraft.smt.decoder.request import SearchSettings
from tmgraft.smt.language_model.model import LanguageModel
from tmgraft.smt.moses.export import export_models
from tmgraft.smt.phrases.table import PhraseTable

with running(snakemake) as job:  # type: ignore[name-defined]
    tables = PhraseTable.load(job.input.phrases), PhraseTable.load(job.input.reordered_phrases)
    weights, search = EngineWeights.load(job.input.weights).of_decoder, SearchSettings(**job.params.search)
    export_models(job.output.folder, LanguageModel.load(job.input.language_model), tables, weights, search)
