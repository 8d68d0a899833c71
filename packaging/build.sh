#!/bin/bash
# Builds a Debian package and a tarball of gramz, with its man pages, completions and systemd unit, for this machine's
# architecture and C library. Needs dpkg-dev.
#
#     packaging/build.sh OUT_DIR [GRAMZ]
#
# Without a binary, it builds one. The package names DEBFULLNAME and DEBEMAIL as its maintainer.
set -euo pipefail
umask 022
(($# == 1 || $# == 2)) || { echo "usage: $0 OUT_DIR [GRAMZ]" >&2; exit 1; }
repository=$(realpath "$(dirname "$0")/..")
mkdir -p "$1"
out=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

if (($# == 2)); then
    gramz=$(realpath "$2")
else
    cargo install --locked --path "$repository/cli" --root "$work/built"
    gramz=$work/built/bin/gramz
fi
version=$("$gramz" --version | cut -d' ' -f2)
# With every file's time fixed, the same binary gives the same packages.
: "${SOURCE_DATE_EPOCH:=$(git -C "$repository" log -1 --format=%ct 2> /dev/null || date +%s)}"
export SOURCE_DATE_EPOCH

# Fills the folder $1 with what is to be installed under the prefix $2, with zsh's completions in the folder $3.
stage() {
    local root=$1 prefix=$2 zsh=$3
    install -Ds "$gramz" "$root/bin/gramz"
    "$gramz" man --dir "$root/share/man/man1"
    gzip -9n "$root"/share/man/man1/*.1
    "$gramz" completions bash | install -Dm644 /dev/stdin "$root/share/bash-completion/completions/gramz"
    "$gramz" completions zsh | install -Dm644 /dev/stdin "$root/share/zsh/$zsh/_gramz"
    "$gramz" completions fish | install -Dm644 /dev/stdin "$root/share/fish/vendor_completions.d/gramz.fish"
    sed "s|/usr/local/bin/gramz|$prefix/bin/gramz|; /^# Copy to /d" "$repository/daemon/gramz.service" |
        install -Dm644 /dev/stdin "$root/lib/systemd/system/gramz.service"
    install -Dm644 -t "$root/share/doc/gramz" "$repository"/{README.md,LICENSE-*}
    install -Dm644 -t "$root/share/doc/gramz/docs" "$repository"/docs/*
    install -Dm644 -t "$root/share/doc/gramz/format-spec" "$repository"/format-spec/*.md
}

name=gramz-$version-$(uname -m)-linux
stage "$work/$name" /usr/local site-functions
tar -C "$work" --sort=name --owner=0 --group=0 --numeric-owner --mtime="@$SOURCE_DATE_EPOCH" -c "$name" |
    gzip -9n > "$out/$name.tar.gz"

package=$work/debian/gramz
stage "$package/usr" /usr vendor-completions
install -Dm644 "$repository/LICENSE-MIT" "$package/usr/share/doc/gramz/copyright"
echo '# Settings of gramz serve. See /usr/share/doc/gramz/docs/daemon.md.' |
    install -Dm644 /dev/stdin "$package/etc/gramz/gramz.toml"
install -Dm755 "$repository/packaging/maintainer.sh" "$package/DEBIAN/postinst"
cp "$package/DEBIAN/"{postinst,prerm}
cp "$package/DEBIAN/"{postinst,postrm}
echo /etc/gramz/gramz.toml > "$package/DEBIAN/conffiles"
(cd "$package" && find usr -type f | sort | xargs md5sum > DEBIAN/md5sums)

# dpkg-shlibdeps works only within a source package.
touch "$work/debian/control"
depends=$(cd "$work" && dpkg-shlibdeps -O "$package/usr/bin/gramz" | sed -n 's/^shlibs:Depends=//p')
architecture=$(dpkg --print-architecture)
cat > "$package/DEBIAN/control" << EOF
Package: gramz
Version: $version
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-Unknown} <${DEBEMAIL:-root@localhost}>
Installed-Size: $(du -sk --apparent-size --exclude DEBIAN "$package" | cut -f1)
Depends: $depends
Suggests: age, b3sum
Section: utils
Priority: optional
Description: compress database dumps, tables and logs by grammar
 gramz parses its input and gives each column a model of its own. It restores
 any input byte for byte, and can print one table of a dump without unpacking
 the rest. Its daemon, which collects logs, is installed but not enabled.
EOF
deb=$out/gramz_${version}_$architecture.deb
dpkg-deb --root-owner-group -Zxz --build "$package" "$deb" > /dev/null
printf '%s\n' "$deb" "$out/$name.tar.gz"
