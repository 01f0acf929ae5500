import shutil

from tmgraft.build.job import running
from tmgraft.formats.trees.bracketed import write_tree_pair
from tmgraft.formats.trees.files import write_tiger_treebank
from tmgraft.formats.trees.parquet import read_tree_pairs, write_tree_pairs

with running(snakemake) as job:  # type: ignore[name-defined]
    folder, pairs = job.output.folder, dict(row for shard in job.input.shards for row in read_tree_pairs(shard))
    write_tiger_treebank(folder, list(pairs.values()), (job.params.source, job.params.target))
    write_tree_pairs(folder / "treebank.parquet", pairs.items())
    (folder / "treebank.txt").write_bytes("".join(map(write_tree_pair, pairs.values())).encode())
    if job.input.classifier:
        shutil.copy(job.input.classifier, folder)
