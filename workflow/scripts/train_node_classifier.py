from tmgraft.build.job import running
from tmgraft.smt.lexicon import Lexicon
from tmgraft.treebank.supervised.choice import choose_classifier

with running(snakemake) as job:  # type: ignore[name-defined]
    model = next(iter(job.input.model), None)
    if classifier := choose_classifier(job.input.gold, model, Lexicon.load(job.input.lexicon)):
        classifier.save(job.output.classifier)
