from tmgraft.build.held_out import read_training_rows
from tmgraft.build.job import running
from tmgraft.formats.arrays import save_json
from tmgraft.formats.memories import read_glossary
from tmgraft.modes.patterns.labelling import find_slots
from tmgraft.modes.patterns.train import learn_cascade

with running(snakemake) as job:  # type: ignore[name-defined]
    aligned = read_training_rows(job.input.aligned, job.input.left_out)
    languages = job.params.source, job.params.target
    entries = [one for path in job.input.dictionaries for one in read_glossary(path, *languages, job.params.encoding)]
    cascade = learn_cascade(aligned, *languages, job.input.transducers, job.input.pos_lexicons, entries)
    cascade.save(job.output.cascade)
    save_json(job.output.slots, find_slots(aligned, cascade))
