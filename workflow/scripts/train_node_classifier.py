from tmgraft.build.job import running
from tmgraft.smt.lexicon import Lexicon
from tmgraft.treebank.supervised.choice import choose_classifier

with running(snakemake) as job:
    model = next(iter(job.input.model), None)
    choose_classifier(job.input.gold, model, Lexicon.load(job.input.lexicon)).save(job.output.classifier)
