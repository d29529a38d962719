#!/bin/bash
# Runs one sweep as a Slurm job array, one shard for each task:
#
#   sbatch --array=0-7 --cpus-per-task=4 slurm-sweep.sh FOLDER MODEL --vary a=0:1:1000 [more options of sweep]
#   twoscale import FOLDER/*.sqlite
#
# Submit the same line again to finish what was cut short. Set TWOSCALE if the command is not on the nodes' PATH.
#SBATCH --job-name=twoscale
#SBATCH --ntasks=1
#SBATCH --output=twoscale-%A-%a.log
set -euo pipefail

refuse() {
  echo "$1" >&2
  exit 2
}

(($# >= 3)) || refuse 'Usage: sbatch --array=0-7 slurm-sweep.sh FOLDER MODEL --vary a=0:1:1000'
[[ ${SLURM_ARRAY_TASK_ID-} ]] || refuse 'Submit this script as an array, as in: sbatch --array=0-7 slurm-sweep.sh …'
shard=$SLURM_ARRAY_TASK_ID
shards=$SLURM_ARRAY_TASK_COUNT
((SLURM_ARRAY_TASK_MIN == 0 && SLURM_ARRAY_TASK_MAX == shards - 1)) ||
  refuse 'The array must count from 0 without gaps, as --array=0-7 does. A shard that is finished costs nothing.'

folder=$1
shift

# The folder is on a network file system, where SQLite's write-ahead log is unsafe.
export TWOSCALE_JOURNAL=delete

# With exec, Slurm's signal at the time limit reaches Twoscale, which then stores what it has.
exec "${TWOSCALE:-twoscale}" sweep "$@" --shard "$shard/$shards" --threads "${SLURM_CPUS_PER_TASK:-1}" \
  --archive "$folder/shard-$shard-of-$shards.sqlite"
