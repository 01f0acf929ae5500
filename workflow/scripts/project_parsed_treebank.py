from tmgraft.build.job import running
from tmgraft.formats.trees.parquet import read_tree_pairs, write_tree_pairs
from tmgraft.memory.store import read_store
from tmgraft.text.survey import load_preparers
from tmgraft.treebank.parsed.projection import project_pair

with running(snakemake) as job:  # type: ignore[name-defined]
    units, (source, target) = dict(read_store(job.input.segments)), load_preparers(job.input.rules)
    projected = (
        (key, project_pair(pair, source.prepare(units[key].source), target.prepare(units[key].target)))
        for key, pair in read_tree_pairs(job.input.folder / "treebank.parquet")
    )
    write_tree_pairs(job.output.treebank, projected)
