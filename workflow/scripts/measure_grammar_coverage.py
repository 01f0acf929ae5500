from typing import cast

import pandas as pd

from tmgraft.build.job import running
from tmgraft.build.samples import read_sample
from tmgraft.engine.engine import Engine
from tmgraft.formats.tsv import write_tsv
from tmgraft.modes.stsg.coverage import measure_coverage
from tmgraft.modes.stsg.mode import GrammarMode

with running(snakemake) as job:  # type: ignore[name-defined]
    engine = Engine({part.name: part for part in job.input.parts}, job.params.settings)
    mode, preparer = cast(GrammarMode, engine.load_mode("stsg")), engine.models.restorer.source
    test = (preparer.prepare(unit.source) for unit in read_sample(job.input.test, job.params.settings))
    write_tsv(job.output.table, pd.DataFrame([measure_coverage(mode.translator, test, mode.tree_of)]))
