# shellcheck shell=bash
# Shared by the checks. Each works in a scratch folder that goes when it ends.
set -euo pipefail
# shellcheck source=scripts/setup.sh
. "$(dirname "${BASH_SOURCE[0]}")/../scripts/setup.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

arzcosim() { "$root/arzcosim" "$@"; }

# need_data FOLDERS...: public data that is not ours to ship
data=${ARZCOSIM_DATA:-$root/../shared/data}
need_data() {
  local folder
  for folder in "$@"; do
    [[ -d $data/$folder ]] || { say "no $folder/ in $data: see docs/development.md"; exit 1; }
  done
}

# study FOLDER COMMAND ARGUMENTS...: a run or a comparison, showing its messages only if it fails
study() {
  arzcosim "$2" --no-report --out "$1" "${@:3}" >"$1.log" 2>&1 || { cat "$1.log"; return 1; }
}

# cell FOLDER LAW METRIC COLUMN: one cell of a comparison's summary.csv
cell() {
  awk -F, -v law="$2" -v metric="$3" -v column="$4" '
    NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i }
    $1 == law && $at["metric"] == metric { print $at[column] }' "$1/summary.csv"
}

# within WHAT LOW HIGH VALUES...: the mean of the values is within a range, and none is missing
within() {
  awk -v what="$1" -v low="$2" -v high="$3" 'BEGIN {
    holds = ARGC > 1
    for (i = 1; i < ARGC; i++) { holds = holds && ARGV[i] != ""; mean += ARGV[i] / (ARGC - 1) }
    holds = holds && mean >= low && mean <= high
    printf "%s = %.3f, %s %s to %s\n", what, mean, holds ? "within" : "NOT within", low, high
    exit !holds
  }' "${@:4}"
}

# expect FOLDER LAW METRIC COLUMN LOW HIGH: that cell is within a range
expect() { within "$1: $2 $3 $4" "$5" "$6" "$(cell "${@:1:4}")"; }

# over FOLDER LAW OTHER_FOLDER OTHER_LAW METRIC: one mean over another
over() { awk 'BEGIN { print ARGV[1] / ARGV[2] }' "$(cell "$1" "$2" "$5" mean)" "$(cell "$3" "$4" "$5" mean)"; }

# sound FOLDER [LAW]: the law, or the predictor, kept its mean gap and added no collision
sound() {
  expect "$1" "${2:-predictor}" time_gap_set_mean_s mean 1.45 1.55
  expect "$1" "${2:-predictor}" collisions difference -1000 0
}

# harmless FOLDER: on a road where there is little to gain
harmless() {
  expect "$1" predictor wave_rms_mps ratio 0 1.05
  expect "$1" predictor total_time_veh_s ratio 0 1.02
  sound "$1"
}

# Eight seeds on which nothing was tuned.
# shellcheck disable=SC2034
paired=(--seeds 8 --set seed=11)
