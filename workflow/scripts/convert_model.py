import shutil
from pathlib import Path

from tmgraft.build.job import running
from tmgraft.build.tuned_models import EARLIER, TRAINED_ON
from tmgraft.formats.arrays import load_json
from tmgraft.nmt.families import CARD_FILE
from tmgraft.nmt.settings import DEV_FILE

with running(snakemake) as job:  # type: ignore[name-defined]
    pairs, converted = job.input.pairs, job.output.converted
    if (pairs / EARLIER).exists():
        pairs = Path(load_json(pairs / EARLIER))
        shutil.copytree(pairs / converted.name, converted)
    elif not (job.input.model / CARD_FILE).exists():
        converted.mkdir()
    else:
        from tmgraft.nmt.convert import convert_model, convert_the_better

        if (job.input.tuned / CARD_FILE).exists():
            convert_the_better(job.input.model, job.input.tuned, load_json(pairs / DEV_FILE), converted)
        else:
            convert_model(job.input.model, converted)
    shutil.copyfile(pairs / TRAINED_ON, job.output.trained_on)
