#!/bin/bash
# Builds the Debian package and the tarball from a binary, installs each in a folder of its own, and packs a dump with
# each. Needs dpkg-dev, and changes nothing outside that folder.
#
#     .ci/packages.sh GRAMZ
set -euo pipefail
repository=$(realpath "$(dirname "$0")/..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
"$repository/packaging/build.sh" "$work" "$1"
cd "$work"

# The installation in the folder $1, under the prefix $2.
check() {
    local files=$1$2 dump=$repository/examples/shop.sql
    env -i "$files/bin/gramz" -f -o shop.sql.gmz --from-command -- /bin/cat "$dump"
    env -i "$files/bin/gramz" -dc shop.sql.gmz | cmp - "$dump"
    gzip -t "$files"/share/man/man1/gramz{,-cat,-serve}.1.gz
    bash -n "$files/share/bash-completion/completions/gramz"
    grep -q gramz "$files"/share/zsh/*/_gramz
    grep -q gramz "$files/share/fish/vendor_completions.d/gramz.fish"
    grep -q "^ExecStart=$2/bin/gramz serve" "$files/lib/systemd/system/gramz.service"
}

# With a copy of this system's list of packages, dpkg checks the dependencies as it would for real.
mkdir -p deb/var/lib/dpkg/{info,updates}
cp /var/lib/dpkg/status deb/var/lib/dpkg/
cp /var/lib/dpkg/info/{format,*.list} deb/var/lib/dpkg/info/
in_folder() { PATH=$PATH:/usr/sbin:/sbin dpkg --root "$work/deb" --log /dev/null --force-not-root --force-script-chrootless "$@"; }
in_folder --no-triggers --install gramz_*.deb
check deb /usr
test -f deb/etc/gramz/gramz.toml
in_folder --no-triggers --purge gramz
test ! -e deb/usr/bin/gramz

mkdir -p tarball/usr/local
tar -xf gramz-*.tar.gz -C tarball/usr/local --strip-components 1
check tarball /usr/local
echo "the package and the tarball work"
