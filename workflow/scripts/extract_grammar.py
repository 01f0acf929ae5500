import shutil

from tmgraft.build.held_out import read_training_rows
from tmgraft.build.job import logger, running
from tmgraft.formats.trees.parquet import read_tree_pairs
from tmgraft.modes.stsg.binarise import binarise
from tmgraft.modes.stsg.counts import count_rules
from tmgraft.modes.stsg.model import PARSER_FILE
from tmgraft.text.survey import load_preparers
from tmgraft.treebank.parsed.projection import monolingual_trees

with running(snakemake) as job:  # type: ignore[name-defined]
    aligned = read_training_rows(job.input.aligned, job.input.left_out)
    trees = monolingual_trees(job.input.target_trees, load_preparers(job.input.rules)[1])
    counts = count_rules(read_tree_pairs(job.input.treebank), aligned, job.params.max_words, job.params.edges, trees)
    counts.write(job.output.rules)
    grammar = binarise(counts)
    grammar.save(job.output.grammar)
    if job.input.target_trees and not grammar.generator:
        logger.warning("grammar.target_trees has no effect, since the memory's target side is not parsed")
    if job.input.parser:
        shutil.copyfile(job.input.parser, job.output.grammar / PARSER_FILE)
