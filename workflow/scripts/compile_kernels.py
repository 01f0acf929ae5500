from tmgraft.build.job import running
from tmgraft.engine.kernels import compile_kernels

with running(snakemake) as job:  # type: ignore[name-defined]
    compile_kernels(["neural"] * job.params.has_neural, job.threads)
    job.output.ready.touch()
