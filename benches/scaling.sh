#!/bin/bash
# Measures what needs large input and a quiet machine: the gain from a second thread, peak memory against input
# size, and the cost of taking one small table out of a large dump. Exits with 1 if a target is missed.
#
#     benches/scaling.sh [MEGABYTES]     the largest dump, 1000 by default; the others are 30% and 10% of it
#
# Needs GNU time, and twice that much room in TMPDIR. GRAMZ and SAMPLE name binaries to use instead of building.
set -euo pipefail
cd "$(dirname "$0")/.."

large=${1:-1000}
if [[ -z ${GRAMZ:-} || -z ${SAMPLE:-} ]]; then
    cargo build --quiet --release --bin gramz --bin sample
fi
gramz=${GRAMZ:-target/release/gramz}
sample=${SAMPLE:-target/release/sample}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
missed=0

# measure RUNS INPUT FLAG...: pipes INPUT through gramz, and prints the least seconds and the most peak megabytes.
measure() {
    local runs=$1 input=$2 run start
    shift 2
    for ((run = 0; run < runs; run++)); do
        start=$EPOCHREALTIME
        /usr/bin/time -f %M -o "$work/peak" "$gramz" "$@" < <(cat "$input") > /dev/null || exit
        echo "$start $EPOCHREALTIME $(cat "$work/peak")"
    done | awk 'NR == 1 || $2 - $1 < time { time = $2 - $1 } $3 > peak { peak = $3 } END { print time, peak / 1024 }'
}

# side_by_side INPUT FLAG...: prints the seconds of two runs at once. They share nothing, so threads can gain no more.
side_by_side() {
    local start=$EPOCHREALTIME other
    "$gramz" "${@:2}" < <(cat "$1") > /dev/null &
    other=$!
    "$gramz" "${@:2}" < <(cat "$1") > /dev/null
    wait "$other"
    awk -v start="$start" -v end="$EPOCHREALTIME" 'BEGIN { print end - start }'
}

# judge LABEL A B RELATION TARGET: prints A / B beside its target.
judge() {
    awk -v label="$1" -v a="$2" -v b="$3" -v relation="$4" -v target="$5" 'BEGIN {
        met = relation == ">=" ? a / b >= target : a / b <= target
        printf "%-58s %9.3f / %9.3f = %7.3f   target %s %s%s\n", label, a, b, a / b, relation, target, met ? "" : "   MISSED"
        exit !met
    }' || missed=1
}

export LC_ALL=C
small=$((large / 10)) medium=$((large * 3 / 10))
for size in "$small" "$medium" "$large"; do
    "$sample" pgdump "${size}000000" > "$work/$size.sql"
    "$gramz" "$work/$size.sql"
    "$gramz" -dc "$work/$size.sql.gmz" | cmp - "$work/$size.sql"
done

for step in "pack -z sql" "unpack -d sql.gmz"; do
    read -r name flag suffix <<< "$step"
    # The machine's speed drifts, so the runs take turns, and the turn with the median gain counts.
    for _ in {1..15}; do
        one=$(measure 1 "$work/$medium.$suffix" "$flag" -T1)
        two=$(measure 1 "$work/$medium.$suffix" "$flag" -T2)
        echo "${one% *} ${two% *} $(side_by_side "$work/$medium.$suffix" "$flag" -T1)"
    done > "$work/turns"
    read -r _ one two _ < <(awk '{ print $1 / $2, $0 }' "$work/turns" | sort -n | sed -n 8p)
    judge "$name $medium MB: seconds on one thread / on two" "$one" "$two" '>=' 1.7
    echo "  the machine allows $(awk '{ printf "%.2f\n", 2 * $1 / $3 }' "$work/turns" | sort -n | sed -n 8p)"
    for threads in 1 2; do
        low=$(measure 1 "$work/$small.$suffix" "$flag" -T$threads)
        high=$(measure 1 "$work/$large.$suffix" "$flag" -T$threads)
        judge "$name -T$threads: peak MB on $large MB / on $small MB" "${high#* }" "${low#* }" '<=' 1.2
        judge "$name -T$threads: peak MB / threads" "${high#* }" $threads '<=' 256
    done
done

[[ $("$gramz" cat "$work/$large.sql.gmz" --table regions | grep -c $'^[0-9]\t') == 6 ]]
table=$(measure 3 /dev/null cat "$work/$large.sql.gmz" --table regions)
whole=$(measure 3 /dev/null -dc "$work/$large.sql.gmz")
judge "seconds for a small table of $large MB / for all of it" "${table% *}" "${whole% *}" '<=' 0.05
exit $missed
