import numpy as np

from tmgraft.build.job import running
from tmgraft.formats.corpus_parquet import read_corpus, write_corpus
from tmgraft.smt.lexicon import Lexicon
from tmgraft.treebank.corpus import link_corpus
from tmgraft.treebank.settings import LinkSettings

TRIAL_PAIRS = 20

with running(snakemake) as job:
    corpus = read_corpus(job.input.corpus)
    trial = corpus.take(np.arange(min(len(corpus), TRIAL_PAIRS)))
    treebank = link_corpus(trial, Lexicon.load(job.input.lexicon), LinkSettings(**job.params.settings))
    write_corpus(job.output.treebank, treebank)
