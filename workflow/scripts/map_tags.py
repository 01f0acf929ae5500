from tmgraft.build.job import running
from tmgraft.memory.store import read_store
from tmgraft.text.tag_map import map_tags, write_tag_map

with running(snakemake) as job:  # type: ignore[name-defined]
    units = [unit for _, unit in read_store(job.input.segments)]
    job.output.maps.mkdir()
    write_tag_map(job.output.maps / f"{job.params.source}.jsonl", map_tags(unit.source for unit in units))
    write_tag_map(job.output.maps / f"{job.params.target}.jsonl", map_tags(unit.target for unit in units))
