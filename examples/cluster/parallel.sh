#!/usr/bin/env bash
# Runs a search in parts with GNU parallel, and prints the merged result.
#
#   parallel.sh PARTS FOLDER ARGUMENTS-OF-ANSET-SOLVE...
#
# ONLY="3 17" runs just those parts again. For other hosts, which need anset on their PATH:
#   PARALLEL="--sshloginfile hosts.txt --basefile big.lp" parallel.sh 64 results big.lp 0
set -euo pipefail
parts=${1:?how many parts?} folder=${2:?which folder for their results?}
shift 2
mkdir -p "$folder"
read -ra chosen <<<"${ONLY:-$(seq -s " " "$parts")}"

# A part without answer sets exits with 1, so the verdict on failures is left to merge.
parallel --quote --results "$folder/{}.part" \
    anset solve "$@" --format json --part "{}/$parts" ::: "${chosen[@]}" >/dev/null || true

anset merge --format json "$folder"/*.part
