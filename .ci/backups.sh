#!/bin/bash
# Checks the hash against b3sum and the encryption against age, in both directions. Needs those two packages.
#
#     .ci/backups.sh GRAMZ
set -euo pipefail
gramz=$(realpath "$1")
dump=$(realpath "$(dirname "$0")/../examples/shop.sql")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# The file $1 has the hash that `gramz -l` and `gramz -t` give for the archive that the other arguments name.
has_hash() {
    local hash mode
    hash=$(b3sum --no-names "$1")
    for mode in -l -t; do
        "$gramz" "$mode" --json "${@:2}" | grep "\"blake3\": \"$hash\"" > /dev/null
    done
}

{ cat "$dump"; head -c 5000000 /dev/urandom; } > long
"$gramz" -1 -B 300K long
has_hash long long.gmz
"$gramz" append long.gmz "$dump"
"$gramz" alter long.gmz --lines 3
cat long "$dump" | LC_ALL=C sed 3d > edited
has_hash edited long.gmz

age-keygen -o key 2> /dev/null
recipient=$(age-keygen -y key)
"$gramz" --recipient "$recipient" -o ours.gmz --from-command -- cat "$dump"
age -d -i key ours.gmz | "$gramz" -d | cmp - "$dump"
for armor in "" --armor; do
    age ${armor:+"$armor"} -r "$recipient" long.gmz > theirs.gmz
    has_hash edited --identity key theirs.gmz
    "$gramz" cat --identity key --lines 1: theirs.gmz | cmp - edited
done

# The host that keeps a backup repairs it without the key, and age reads the result.
"$gramz" -1 --recipient "$recipient" --parity 5 long -o guarded.gmz
dd if=/dev/zero of=guarded.gmz bs=4096 seek=100 count=8 conv=notrunc status=none
"$gramz" recover guarded.gmz -o repaired.age 2> /dev/null
age -d -i key repaired.age | "$gramz" -d | cmp - long
echo "b3sum and age agree with gramz"
