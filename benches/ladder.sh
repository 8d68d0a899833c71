#!/bin/bash
# Sets gramz's levels beside other compressors: prints a table, and plots size against speed.
#
#     benches/ladder.sh GRAMZ PLOT.svg FILE...
#
# Needs GNU time, gnuplot and zstd. Also measures xz and bzip3 where they are installed.
set -euo pipefail
if (($# < 3)); then
    echo "usage: $0 GRAMZ PLOT.svg FILE..." >&2
    exit 1
fi
gramz=$1 plot=$2 files=("${@:3}")
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

# Filters one file into another, and prints the CPU seconds and the peak KiB.
filter() {
    local TIMEFORMAT='%3U %3S' from=$1 to=$2
    { time /usr/bin/time -f %M -o "$scratch/peak" "${@:3}" < "$from" > "$to"; } 2> "$scratch/time"
    awk -v peak="$(< "$scratch/peak")" '{ seconds = $1 + $2 } END { printf "%s\t%s", seconds, peak }' "$scratch/time"
}

# measure TOOL LEVEL RUNS FLAG COMMAND: one line for each run on each file. FLAG keeps the tool to one thread.
measure() {
    local tool=$1 level=$2 runs=$3 command=("$5" -c "$4") number pack unpack
    command -v "$5" > /dev/null || return 0
    for number in "${!files[@]}"; do
        for _ in $(seq "$runs"); do
            pack=$(filter "${files[number]}" "$scratch/packed" "${command[@]}" ${level:+"-$level"})
            unpack=$(filter "$scratch/packed" "$scratch/restored" "${command[@]}" -d)
            cmp "${files[number]}" "$scratch/restored" >&2
            printf '%s\t' "$tool" "$level" "$number" "$(wc -c < "${files[number]}")" "$(wc -c < "$scratch/packed")" "$pack"
            echo "$unpack"
        done
    done
}

{
    for level in 1 2 3 4 5 6 7 8 9; do
        measure gramz "$level" $((level < 5 ? 3 : 1)) -T1 "$gramz"
    done
    measure zstd 3 3 --single-thread zstd
    measure zstd 9 1 --single-thread zstd
    measure zstd 19 1 --single-thread zstd
    measure xz 9 1 -T1 xz
    measure bzip3 '' 1 -j1 bzip3
} > "$scratch/runs"

# Each file's best run counts. Sizes are geometric means over the files, and times are sums.
awk -F '\t' -v OFS='\t' -v files="${#files[@]}" '
    function least(table, key, value) { if (!(key in table) || value < table[key]) table[key] = value }
    {
        tool = $1 OFS $2
        if (!(tool in peak)) tools[count++] = tool
        bytes[$3] = $4; size[tool, $3] = $5
        least(pack, tool SUBSEP $3, $6); least(unpack, tool SUBSEP $3, $8)
        if ($7 > peak[tool]) peak[tool] = $7
        if ($9 > peak[tool]) peak[tool] = $9
    }
    END {
        for (row = 0; row < count; row++) {
            tool = tools[row]; logs = total = packing = unpacking = 0
            for (file = 0; file < files; file++) {
                gain = size["zstd" OFS 19, file] / size[tool, file]
                logs += log(gain); least(worst, tool, gain)
                total += bytes[file]; packing += pack[tool, file]; unpacking += unpack[tool, file]
            }
            print tool, exp(logs / files), worst[tool], total / packing / 1e6, total / unpacking / 1e6, peak[tool] / 1024
        }
    }' "$scratch/runs" > "$scratch/summary"

echo '| | Smaller than zstd -19 | Worst file | Pack MB/s | Unpack MB/s | Peak MB |'
echo '|---|---|---|---|---|---|'
awk -F '\t' '{ printf "| %s%s | %.2f | %.2f | %.1f | %.1f | %d |\n", $1, ($2 ? " -" $2 : ""), $3, $4, $5, $6, $7 }' "$scratch/summary"

gnuplot -e "summary = '$scratch/summary'" - > "$plot" << 'PLOT'
set terminal svg size 920,400 font 'sans,12' background 'white'
set datafile separator tab
set multiplot layout 1,2
set logscale x
set grid
set key off
set offsets graph 0.05, graph 0.05, graph 0.08, graph 0.05
set ylabel 'Times smaller than zstd -19'
of(tool, column) = strcol(1) eq tool ? column(column) : NaN
label(_) = strcol(1) eq 'gramz' && strcol(2) ne '3' ? '-'.strcol(2) : strcol(1).(strcol(2) eq '' ? '' : ' -'.strcol(2))
do for [speed = 5:6] { \
    set xlabel (speed == 5 ? 'Pack' : 'Unpack').', MB/s on one core'; \
    plot summary using speed:3 with points pointtype 7 pointsize 0.6 linecolor '#777777', \
        '' using speed:(of('gramz', 3)) with linespoints pointtype 7 pointsize 0.7 linecolor '#1f62b5', \
        '' using speed:($3 + (strcol(1) eq 'zstd' ? -0.05 : 0.05)):(label(0)) with labels left offset 0.4,0 font ',10' \
}
unset multiplot
PLOT
