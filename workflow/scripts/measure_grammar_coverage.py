import pandas as pd

from tmgraft.build.job import running
from tmgraft.build.samples import read_sample
from tmgraft.formats.tsv import write_tsv
from tmgraft.modes.stsg.coverage import measure_coverage
from tmgraft.modes.stsg.settings import GrammarSearch
from tmgraft.modes.stsg.translator import GrammarTranslator
from tmgraft.smt.language_model.model import LanguageModel
from tmgraft.smt.phrases.table import PhraseTable
from tmgraft.text.survey import load_preparers

with running(snakemake) as job:  # type: ignore[name-defined]
    settings, preparer = job.params.settings, load_preparers(job.input.rules)[0]
    models = LanguageModel.load(job.input.language_model), PhraseTable.load(job.input.phrases)
    translator = GrammarTranslator.load(job.input.grammar, *models, GrammarSearch(**settings["grammar"]["search"]))
    test = (preparer.prepare(unit.source) for unit in read_sample(job.input.test, settings))
    write_tsv(job.output.table, pd.DataFrame([measure_coverage(translator, test)]))
