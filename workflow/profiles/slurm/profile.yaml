# Submit each job to SLURM. The nodes must see the build's folder and this Python environment at the same paths.
executor: slurm
jobs: 100
retries: 2               # each new attempt asks for more memory and time
latency-wait: 60         # seconds for a shared file system to show a job's output
show-failed-logs: true
slurm-status-command: squeue  # sacct would wait for ever on a cluster without an accounting database
slurm-init-seconds-before-status-checks: 4  # many of the jobs take seconds
seconds-between-status-checks: 4
max-threads: 2           # a job that asks for more cores than any node has would wait for ever
