from tmgraft.build.held_out import read_training_rows
from tmgraft.build.job import running
from tmgraft.formats.trees.parquet import read_tree_pairs
from tmgraft.modes.stsg.binarise import binarise
from tmgraft.modes.stsg.counts import count_rules

with running(snakemake) as job:  # type: ignore[name-defined]
    aligned = read_training_rows(job.input.aligned, job.input.left_out)
    counts = count_rules(read_tree_pairs(job.input.treebank), aligned, job.params.max_words)
    counts.write(job.output.rules)
    binarise(counts).save(job.output.grammar)
