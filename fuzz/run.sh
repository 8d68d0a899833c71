#!/bin/bash
# Fuzzes one target, and makes its seeds first if it has no corpus. Further arguments go to libFuzzer.
set -euo pipefail
target=${1:?usage: fuzz/run.sh TARGET [SECONDS [FLAG]...]}
seconds=${2:-600}
cd "$(dirname "$0")"

# Start from the versions that the product is built with.
[[ Cargo.lock -nt ../Cargo.lock ]] || cp ../Cargo.lock .

corpus=corpus/$target
if [[ ! -d $corpus ]]; then
    mkdir -p "$corpus"
    export GRAMZ_FUZZ_SEEDS=$corpus
fi
cargo fuzz run --sanitizer none --codegen-units 16 --no-trace-compares "$target" "$corpus" -- \
    -max_total_time="$seconds" -timeout=20 -rss_limit_mb=2048 -entropic_scale_per_exec_time=1 -print_final_stats=1 "${@:3}"
