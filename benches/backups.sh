#!/bin/bash
# What the hash and encryption cost, and how long one table of an encrypted dump takes. Needs age and perf.
#
#     benches/backups.sh GRAMZ BIG_DUMP TABLE FILE...
#
# The hash cannot be turned off, so its cost is the share of perf's samples that fall in it at level 1. The other
# figures are CPU time, user and system, on one thread. Each is the best of $RUNS runs, taken in turns.
set -euo pipefail
(($# >= 4)) || { echo "usage: $0 GRAMZ BIG_DUMP TABLE FILE..." >&2; exit 1; }
gramz=$1 dump=$2 table=$3 runs=${RUNS:-5}
shift 3
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
age-keygen -o "$work/key" 2> /dev/null
recipient=$(age-keygen -y "$work/key")

# Runs gramz with the other arguments, and adds its CPU seconds to the series named $1.
measure() {
    local TIMEFORMAT='%3U %3S'
    { time "$gramz" "${@:2}" -T1 > /dev/null; } 2>> "$work/$1.times"
}
best() { awk '{ print $1 + $2 }' "$work/$1.times" | sort -g | sed -n 1p; }
# The share of the samples of gramz, with the other arguments, that fall in functions that match $1.
share() {
    perf record -q -e cpu-clock -F 5000 -o "$work/perf.data" -- "$gramz" "${@:2}" -T1 > /dev/null
    perf report -q -i "$work/perf.data" --stdio -n --sort symbol 2> /dev/null |
        awk -v wanted="$1" '{ all += $2 } $0 ~ wanted { some += $2 } END { printf "%.1f%%", 100 * some / all }'
}

repeated=()
for _ in $(seq "$runs"); do repeated+=("$@"); done
echo "hash, of level 1's time: $(share 'blake3|container::hash' -1 -c "${repeated[@]}")"

for _ in $(seq "$runs"); do
    for number in $(seq $#); do
        measure "plain$number" -c "${!number}"
        measure "sealed$number" -c --recipient "$recipient" "${!number}"
    done
done
for number in $(seq $#); do echo "$(best "plain$number") $(best "sealed$number")"; done |
    awk '{ plain += $1; sealed += $2 }
         END { printf "encryption, added to level 3: %+.1f%% (%.2f s against %.2f s)\n", 100 * (sealed / plain - 1), sealed, plain }'

for parity in 0 5; do
    "$gramz" -f --recipient "$recipient" --parity "$parity" "$dump" -o "$work/big.gmz" -q
    measure "whole$parity" -dc --identity "$work/key" "$work/big.gmz"
    for _ in $(seq "$runs"); do measure "table$parity" cat --table "$table" --identity "$work/key" "$work/big.gmz"; done
    echo "$(best "table$parity") $(best "whole$parity")" |
        awk -v parity="$parity" '{ printf "one table, of a full restore, with %d%% parity: %.1f%% (%.3f s of %.2f s)\n", parity, 100 * $1 / $2, $1, $2 }'
done
