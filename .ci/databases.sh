#!/bin/bash
# Round trips through PostgreSQL, MariaDB and SQLite, with throwaway servers that listen only on Unix sockets.
#
#     .ci/databases.sh GRAMZ
set -Eeuo pipefail
shopt -s inherit_errexit
trap 'echo "failed at line $LINENO: $BASH_COMMAND" >&2' ERR

binary=$(realpath "$1")
data=$(realpath "$(dirname "$0")/data")
work=$(mktemp -d)
PATH=$(dirname "$binary"):$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -1):$PATH:/usr/sbin
# Nothing in the caller's environment may point a client at another server.
unset "${!PG@}" "${!MYSQL@}" "${!MARIADB@}"
cd "$work"

# Neither server will run as root.
as_server=(env)
mkdir postgres mariadb
if ((EUID == 0)); then
    as_server=(setpriv --reuid nobody --regid nogroup --clear-groups)
    chmod 711 .
    chown nobody postgres mariadb
fi
servers=()
stop_servers() {
    ((${#servers[@]} == 0)) || kill "${servers[@]}" || true
    wait
    rm -rf "$work"
}
trap stop_servers EXIT

# await LOG COMMAND...: waits until a server answers.
await() {
    local log=$1
    shift
    for _ in {1..300}; do
        "$@" &> /dev/null && return
        sleep 0.2
    done
    cat "$log"
    return 1
}

# pack GRAMMAR DUMP...: makes dump.gmz in one block and blocks.gmz in many. Both must be exact and wholly parsed.
pack() {
    local grammar=$1 archive
    shift
    "$@" | tee dump | gramz > dump.gmz
    gramz -B 16K < dump > blocks.gmz
    for archive in dump.gmz blocks.gmz; do
        gramz -dc $archive | cmp - dump
        gramz -l $archive > listing
        grep -q "grammar   $grammar, 100.0% parsed" listing || { cat listing; false; }
    done
    echo "$*: $(wc -c < dump) -> $(wc -c < dump.gmz) bytes"
}

# has_rows TABLE COUNT: the rows were parsed as rows, and not as some other statement.
has_rows() {
    [[ $(awk -v table="$1" '$3 == table { print $1 }' listing) == "$2" ]] || { cat listing; false; }
}

postgresql() {
    export PGHOST=$work/postgres PGUSER=tester PGOPTIONS=--client-min-messages=warning
    "${as_server[@]}" initdb --no-sync -A trust -U tester -E UTF8 --no-locale postgres/data > /dev/null
    "${as_server[@]}" postgres -D postgres/data -k "$PGHOST" -c listen_addresses= -c fsync=off &> postgres.log &
    servers+=($!)
    await postgres.log pg_isready
    sql() { psql -XAtq -v ON_ERROR_STOP=1 "$@"; }
    content() {
        # PostgreSQL itself loses the sign of a zero in an INSERT.
        sql "$1" -c 'TABLE public.awkward' -c 'TABLE public.orders' -c 'TABLE other.orders' -c 'TABLE "Odd ""name"""' |
            sed 's/|-0|/|0|/'
    }
    fresh_copy() { sql postgres -c 'DROP DATABASE IF EXISTS copy' -c 'CREATE DATABASE copy'; }
    sql postgres -c 'CREATE DATABASE original'
    sql original < "$data/postgresql.sql"
    content original > expected

    local form table plain
    for form in --inserts --column-inserts --rows-per-insert=100 --format=plain; do
        pack pgdump pg_dump $form original
        has_rows public.orders 5000
        has_rows public.awkward 6
        fresh_copy
        gramz -dc dump.gmz | sql copy > /dev/null
        content copy | cmp - expected

        sql copy -c 'TRUNCATE public.awkward, public.orders, other.orders, "Odd ""name"""'
        for table in awkward public.orders other.orders 'Odd "name"'; do
            gramz cat blocks.gmz --table "$table" | sql copy > /dev/null
        done
        content copy | cmp - expected
    done

    # The recipe of docs/command-line.md for spreading work.
    cp dump.gmz big.gmz
    seq 8 | parallel --will-cite -k 'gramz cat big.gmz --part {}/8 | gramz -9 -T1' > smaller.gmz
    gramz -dc smaller.gmz | cmp - dump

    # These add a binary table of contents, whose cost is measured on the schema alone.
    plain=$(($(wc -c < dump.gmz) - $(pg_dump -s original | gramz | wc -c)))
    for form in '-Fc -Z0' -Ft; do
        read -ra flags <<< "$form"
        pack pgdump pg_dump "${flags[@]}" original
        (($(wc -c < dump.gmz) - $(pg_dump -s "${flags[@]}" original | gramz | wc -c) <= plain * 11 / 10))
        fresh_copy
        gramz -dc dump.gmz | pg_restore --exit-on-error -d copy
        content copy | cmp - expected

        has_rows public.orders 5000
        fresh_copy
        gramz cat blocks.gmz --table '*' --create 2> /dev/null | sql copy > /dev/null
        content copy | cmp - expected
    done
    pg_dump -Fd -Z0 -t public.orders -f folder original
    pack csv cat folder/[0-9]*.dat
    (($(wc -c < dump.gmz) <= $(pg_dump -a -t public.orders original | gramz | wc -c) * 11 / 10))
    pack pgdump pg_dumpall
    script -qec 'pg_dump -Fc original | gramz > dump.gmz' /dev/null < /dev/null | grep -o 'looks compressed already'
}

mariadb_server() {
    local options=(--no-defaults --datadir="$work/mariadb/data" --innodb-log-file-size=8M --innodb-flush-log-at-trx-commit=0)
    local client=(--no-defaults --protocol=socket --socket="$work/mariadb/socket" --user=root --default-character-set=utf8mb4)
    "${as_server[@]}" mariadb-install-db "${options[@]}" --auth-root-authentication-method=normal --skip-test-db &> mariadb.log ||
        { cat mariadb.log; false; }
    "${as_server[@]}" mariadbd "${options[@]}" --socket="$work/mariadb/socket" --skip-networking &> mariadb.log &
    servers+=($!)
    sql() { mariadb "${client[@]}" "$@"; }
    content() { sql "$1" -e 'SELECT * FROM awkward; SELECT * FROM orders'; }
    mariadb_dump() { mariadb-dump "${client[@]}" --routines "$@" original; }
    # mysqldump puts a statement's rows on one line. Strings hold no raw newlines, so joining the lines is safe.
    one_line_dump() { mariadb_dump --extended-insert | LC_ALL=C sed -z 's/VALUES\n(/VALUES (/g; s/),\n(/),(/g'; }
    await mariadb.log sql -e 'SELECT 1'
    sql -e 'CREATE DATABASE original'
    sql original < "$data/mariadb.sql"
    content original > expected

    local form table
    for form in mariadb_dump one_line_dump 'mariadb_dump '{--skip-extended-insert,--complete-insert,--hex-blob,--replace}; do
        read -ra dumper <<< "$form"
        pack mysqldump "${dumper[@]}"
        has_rows "\`orders\`" 5000
        has_rows "\`awkward\`" 5
        sql -e 'DROP DATABASE IF EXISTS copy; CREATE DATABASE copy'
        gramz -dc dump.gmz | sql copy
        content copy | cmp - expected

        sql copy -e 'TRUNCATE awkward; TRUNCATE orders'
        for table in awkward orders; do
            # The client's own character set and time zone are wrong, so the table's preamble has to set them.
            gramz cat blocks.gmz --table $table | sql --default-character-set=latin1 --init-command="SET time_zone='+05:00'" copy
        done
        content copy | cmp - expected
    done
}

sqlite() {
    sqlite3 -bail original.db < "$data/sqlite.sql"
    pack sqlite sqlite3 original.db .dump
    has_rows orders 5000
    has_rows awkward 6
    gramz -dc dump.gmz | sqlite3 -bail copy.db
    sqlite3 copy.db .dump | cmp - dump

    local table
    sqlite3 copy.db 'DELETE FROM awkward; DELETE FROM orders; DELETE FROM "odd name"'
    for table in awkward orders 'odd name'; do
        gramz cat blocks.gmz --table "$table" | sqlite3 -bail -cmd 'PRAGMA synchronous=OFF' copy.db
    done
    sqlite3 copy.db .dump | cmp - dump
}

sqlite
postgresql
mariadb_server
