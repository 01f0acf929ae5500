from tmgraft.build.held_out import held_out_rows
from tmgraft.build.job import running
from tmgraft.formats.arrays import save_json
from tmgraft.memory.store import read_ids, read_store, write_store

with running(snakemake) as job:  # type: ignore[name-defined]
    ids = read_ids(job.input.segments)
    dev, test = held_out_rows(len(ids), **job.params.settings)
    for rows, path in ((dev, job.output.dev), (test, job.output.test)):
        write_store((unit for _, unit in read_store(job.input.segments, rows)), path)
    save_json(job.output.ids, ids[dev].tolist() + ids[test].tolist())
