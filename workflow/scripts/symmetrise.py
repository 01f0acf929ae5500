from tmgraft.build.job import running
from tmgraft.formats.models.corpus_parquet import read_corpus, write_corpus
from tmgraft.smt.alignment.symmetrise import symmetrise

with running(snakemake) as job:  # type: ignore[name-defined]
    corpus, forward, backward = map(read_corpus, (job.input.corpus, job.input.forward, job.input.backward))
    write_corpus(job.output.aligned, symmetrise(corpus, forward, backward, job.params.heuristic))
