from collections import Counter

from tmgraft.build.job import running
from tmgraft.core.errors import InputError
from tmgraft.formats.arrays import load_json, save_json
from tmgraft.formats.models.corpus_parquet import read_corpus, write_corpus

with running(snakemake) as job:  # type: ignore[name-defined]
    corpus = read_corpus(job.input.corpora)
    unfit = sum((Counter(load_json(path)) for path in job.input.unfit), Counter())
    if not len(corpus):
        reasons = ", ".join(f"{reason}: {count}" for reason, count in unfit.items())
        raise InputError(f"No pair is fit for training ({reasons}). Use sentences, or relax the 'cleaning' settings.")
    write_corpus(job.output.corpus, corpus)
    save_json(job.output.unfit, unfit)
