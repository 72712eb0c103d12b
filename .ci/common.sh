# shellcheck shell=bash
# Shared by the checks. Each works in a scratch folder that goes when it ends.
set -euo pipefail
# shellcheck source=scripts/setup.sh
. "$(dirname "${BASH_SOURCE[0]}")/../scripts/setup.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

arzcosim() { "$root/arzcosim" "$@"; }

# study FOLDER COMMAND ARGUMENTS...: a run or a comparison, showing its messages only if it fails
study() {
  arzcosim "$2" --no-report --out "$1" "${@:3}" >"$1.log" 2>&1 || { cat "$1.log"; return 1; }
}

# expect FOLDER LAW METRIC COLUMN LOW HIGH: one cell of summary.csv is within a range
expect() {
  awk -F, -v what="$1: $2 $3 $4" -v law="$2" -v metric="$3" -v column="$4" -v low="$5" -v high="$6" '
    NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i }
    $1 == law && $at["metric"] == metric { value = $at[column] }
    END {
      holds = value != "" && value + 0 >= low && value + 0 <= high
      printf "%s = %.3f, %s %s to %s\n", what, value, holds ? "within" : "NOT within", low, high
      exit !holds
    }' "$1/summary.csv"
}
