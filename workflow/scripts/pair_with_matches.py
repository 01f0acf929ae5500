import numpy as np

from tmgraft.build.job import running
from tmgraft.build.samples import read_sample
from tmgraft.build.tuned_models import EARLIER, TRAINED_ON, earlier_model
from tmgraft.formats.arrays import load_json, save_json
from tmgraft.memory.examples import Examples
from tmgraft.memory.search import Memory
from tmgraft.nmt.families import CARD_FILE
from tmgraft.nmt.pairs import write_examples
from tmgraft.text.survey import load_preparers

with running(snakemake) as job:  # type: ignore[name-defined]
    settings, memory, folder = job.params.settings, Memory(job.input.memory), job.output.pairs
    budget, seed, retrain_at = (settings["nmt"][name] for name in ("budget", "seed", "retrain_at"))
    folder.mkdir()
    np.save(folder / TRAINED_ON, memory.ids)
    if earlier := earlier_model(job.folder, memory.ids, retrain_at if budget else np.inf):
        save_json(folder / EARLIER, str(earlier))
    elif budget and (job.input.model / CARD_FILE).exists():
        data = memory, Examples(job.input.examples), load_preparers(job.input.rules)
        dev = read_sample(job.input.dev, settings)
        write_examples(job.input.model, *data, frozenset(load_json(job.input.left_out)), dev, budget, seed, folder)
