import numpy as np

from tmgraft.build.job import running
from tmgraft.formats.models.corpus_parquet import read_corpus, write_corpus
from tmgraft.smt.lexicon import Lexicon
from tmgraft.treebank.corpus import link_corpus
from tmgraft.treebank.settings import LinkSettings

SAMPLE_PAIRS = 20

with running(snakemake) as job:  # type: ignore[name-defined]
    corpus = read_corpus(job.input.corpus)
    sample = corpus.take(np.arange(min(len(corpus), SAMPLE_PAIRS)))
    treebank = link_corpus(sample, Lexicon.load(job.input.lexicon), LinkSettings(**job.params.settings))
    write_corpus(job.output.treebank, treebank)
