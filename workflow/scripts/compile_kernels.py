from tmgraft.build.job import running
from tmgraft.build.kernels.listed import LIST as FOR_BUILDING
from tmgraft.engine.kernels import LIST as FOR_TRANSLATING
from tmgraft.engine.kernels import compile_kernels

with running(snakemake) as job:  # type: ignore[name-defined]
    compile_kernels(["neural"] * job.params.has_neural, job.threads, [FOR_BUILDING, FOR_TRANSLATING])
    job.output.ready.touch()
