from tmgraft.build.held_out import read_sample
from tmgraft.build.job import running
from tmgraft.evaluation.tables import write_tsv
from tmgraft.grammar.coverage import Coverage, measure_coverage
from tmgraft.grammar.settings import GrammarSearch
from tmgraft.grammar.translator import GrammarTranslator
from tmgraft.smt.language_model.model import LanguageModel
from tmgraft.smt.phrases.table import PhraseTable
from tmgraft.text.prepare import Preparer

with running(snakemake) as job:
    settings, preparer = job.params.settings, Preparer(job.params.settings["source"])
    models = LanguageModel.load(job.input.language_model), PhraseTable.load(job.input.phrases)
    translator = GrammarTranslator.load(job.input.grammar, *models, GrammarSearch(**settings["grammar"]["search"]))
    test = (preparer.prepare(unit.source) for unit in read_sample(job.input.test, settings))
    write_tsv(job.output.table, Coverage._fields, [measure_coverage(translator, test)])
