from tmgraft.build.job import running
from tmgraft.build.shards import share_of
from tmgraft.formats.arrays import save_arrays
from tmgraft.formats.models.corpus_parquet import read_corpus
from tmgraft.smt.alignment.directions import align_parts
from tmgraft.smt.alignment.settings import AlignmentSettings

with running(snakemake) as job:  # type: ignore[name-defined]
    settings, share = AlignmentSettings(**job.params.settings), share_of(job.wildcards.part)
    links = align_parts(read_corpus(job.input.corpus), job.wildcards.direction, settings, job.params.effort, share)
    save_arrays(job.output.links, vars(links))
