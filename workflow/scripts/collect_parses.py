from tmgraft.build.job import running
from tmgraft.formats.json_lines import write_json_lines
from tmgraft.memory.store import read_ids, read_store
from tmgraft.text.survey import load_preparers
from tmgraft.treebank.parsed.pairs import collect_pairs
from tmgraft.treebank.settings import ParserSettings

with running(snakemake) as job:  # type: ignore[name-defined]
    parsers = (
        ParserSettings("tree", job.input.source_trees, job.params.source_command, job.input.source_parser or None),
        ParserSettings("tree", job.input.target_trees, job.params.target_command, job.input.target_parser or None),
    )
    fit, preparers = set(read_ids(job.input.corpus).tolist()), load_preparers(job.input.rules)
    write_json_lines(job.output.pairs, collect_pairs(read_store(job.input.segments), fit, preparers, parsers))
