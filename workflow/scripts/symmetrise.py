from dataclasses import replace

from tmgraft.build.job import running
from tmgraft.formats.arrays import load_arrays
from tmgraft.formats.models.corpus import Links
from tmgraft.formats.models.corpus_parquet import read_corpus, write_corpus
from tmgraft.smt.alignment.symmetrise import symmetrise

with running(snakemake) as job:  # type: ignore[name-defined]
    corpus = read_corpus(job.input.corpus)
    forward, backward = (
        replace(corpus, links=Links.joined([Links(**load_arrays(part, ["links", "offsets"])) for part in parts]))
        for parts in (job.input.forward, job.input.backward)
    )
    write_corpus(job.output.aligned, symmetrise(corpus, forward, backward, job.params.heuristic))
