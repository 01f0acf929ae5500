#!/usr/bin/env bash
# Run a real one-node SLURM on loopback until standard input closes:  slurm.sh FOLDER CONTROLLER_PORT NODE_PORT
# Needs root and Debian's slurm-wlm and munge. Prints "ready"; clients then need SLURM_CONF=FOLDER/slurm.conf,
# and FOLDER/bin first on their PATH.
set -euo pipefail
folder=$1
export SLURM_CONF=$folder/slurm.conf PATH=$PATH:/usr/sbin
mkdir -p "$folder"/{state,spool,bin}
# Snakemake's executor drops SLURM_CONF before it calls srun, which would then look for another cluster.
printf '#!/usr/bin/env bash\nSLURM_CONF=%q exec %q "$@"\n' "$SLURM_CONF" "$(command -v srun)" > "$folder/bin/srun"
chmod +x "$folder/bin/srun"
head -c 1024 /dev/urandom > "$folder/munge.key"
chmod 600 "$folder/munge.key"

cat > "$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$2
SlurmdPort=$3
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/munge
AuthInfo=socket=$folder/munge.socket
SlurmUser=root
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/controller.pid
SlurmdPidFile=$folder/node.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
ReturnToService=2
MinJobAge=86400
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=16000
PartitionName=main Nodes=localhost Default=YES State=UP
CONF

trap 'scancel --me || true; kill $(jobs -p); wait' EXIT
munged --foreground --force --socket="$folder/munge.socket" --key-file="$folder/munge.key" \
    --pid-file="$folder/munge.pid" --seed-file="$folder/munge.seed" &> "$folder/munge.log" &
for _ in {1..50}; do [[ -S $folder/munge.socket ]] || sleep 0.1; done
slurmctld -D &> "$folder/controller.log" &
slurmd -D -N localhost &> "$folder/node.log" &

for _ in {1..60}; do
    if [[ $(sinfo --noheader --format=%t 2> /dev/null) == idle ]]; then
        echo ready
        cat > /dev/null
        exit
    fi
    sleep 0.5
done
tail "$folder"/*.log >&2
exit 1
