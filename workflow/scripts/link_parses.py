import logging

from tmgraft.build.job import running
from tmgraft.build.shards import shard_rows
from tmgraft.formats.trees.parquet import write_tree_pairs
from tmgraft.memory.store import read_ids
from tmgraft.smt.lexicon import Lexicon
from tmgraft.treebank.parsed.pairs import read_parsed_pairs
from tmgraft.treebank.parsed.parser import as_used
from tmgraft.treebank.sentences import SentenceLinker
from tmgraft.treebank.supervised.classifier import NodeClassifier

with running(snakemake) as job:  # type: ignore[name-defined]
    classifier = NodeClassifier.load(job.input.classifier) if job.input.classifier else None
    lexicon, parsed = Lexicon.load(job.input.lexicon), job.params.settings["parsed"]
    linker = SentenceLinker.from_settings(lexicon, job.params.settings["treebank"], parsed, classifier)
    ids = read_ids(job.input.corpus)
    own = set(ids[shard_rows(job.wildcards.shard, len(ids))].tolist())
    linked = (
        (segment_id, linker.link(as_used(source, parsed["source"]["use"]), as_used(target, parsed["target"]["use"])))
        for segment_id, source, target in read_parsed_pairs(job.input.pairs)
        if segment_id in own
    )
    write_tree_pairs(job.output.treebank, linked)
    for what, count in linker.counts.items():
        logging.getLogger("tmgraft").warning("%s: %d", what, count)
