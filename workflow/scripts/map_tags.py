import shutil

from tmgraft.build.job import running
from tmgraft.memory.store import read_store
from tmgraft.text.survey import SIDES, save_rules, survey_memory
from tmgraft.text.tag_map import read_own_map, write_tag_map

with running(snakemake) as job:  # type: ignore[name-defined]
    if job.input.previous_rules and job.input.previous_maps:
        shutil.copyfile(job.input.previous_rules, job.output.rules)
        shutil.copytree(job.input.previous_maps, job.output.maps)
    else:
        settings, units = job.params.settings, (unit for _, unit in read_store(job.input.segments))
        own_maps = (read_own_map(path, settings["input"]["encoding"]) for path in job.input.own_map)
        rules, tag_maps = survey_memory(units, settings, next(own_maps, {}))
        save_rules(job.output.rules, settings, rules)
        job.output.maps.mkdir()
        for side, tags in zip(SIDES, tag_maps, strict=True):
            write_tag_map(job.output.maps / f"{settings[side]}.jsonl", tags)
