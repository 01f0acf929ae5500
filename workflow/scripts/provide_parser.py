import shutil

from tmgraft.build.job import running
from tmgraft.core.errors import SettingsError
from tmgraft.treebank.parsed.udpipe import Udpipe, train_udpipe

with running(snakemake) as job:  # type: ignore[name-defined]
    if job.input.model and job.input.training:
        raise SettingsError("Both a UDPipe model (udpipe) and trees to train one (training) are given. Give one.")
    if job.input.model:
        Udpipe(job.input.model[0]).parse("A test.")
        shutil.copyfile(job.input.model[0], job.output.model)
    else:
        job.output.model.write_bytes(train_udpipe(job.input.training, job.params.epochs))
