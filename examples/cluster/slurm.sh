#!/usr/bin/env bash
# Submits a search in parts as a Slurm job array, and a job that merges them into FOLDER/merged.json.
# The nodes need anset on their PATH, and must share this folder.
#
#   slurm.sh PARTS FOLDER ARGUMENTS-OF-ANSET-SOLVE...
#
# ONLY=3,17 runs just those parts again. sbatch takes its options from SBATCH_PARTITION, SBATCH_TIMELIMIT and the like.
set -euo pipefail
parts=${1:?how many parts?} folder=${2:?which folder for their results?}
shift 2
mkdir -p "$folder"

array=$(sbatch --parsable --job-name anset --array "${ONLY:-1-$parts}" \
    --output "$folder/%a.part" --error "$folder/%a.err" --open-mode truncate /dev/stdin "$parts" "$@" <<'JOB'
#!/bin/sh
parts=$1
shift
# A part without answer sets exits with 1, which is no failure.
anset solve "$@" --format json --part "$SLURM_ARRAY_TASK_ID/$parts" || [ $? -eq 1 ]
JOB
)

# It runs however the parts end, and names those that failed in merged.err.
sbatch --job-name anset-merge --dependency "afterany:${array%%;*}" \
    --output "$folder/merged.json" --error "$folder/merged.err" --open-mode truncate /dev/stdin "$folder" <<'JOB'
#!/bin/sh
anset merge --format json "$1"/*.part
JOB
