#!/bin/bash
# Installs the committed tree as a user would, outside the checkout, and runs the main job: from git, from the Debian
# package and the tarball, and from the packaged crates. It takes two release builds, so it is run before a release
# and not by .ci/run.
set -euo pipefail
repository=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$work/target}
cd "$work"
git clone -q "$repository" clone

main_job() {
    local gramz=$1/bin/gramz
    "$gramz" -v < clone/examples/shop.sql 2>&1 > shop.sql.gmz | grep 'grammar pgdump, 100.0% parsed'
    "$gramz" -dc shop.sql.gmz | cmp - clone/examples/shop.sql
    "$gramz" cat shop.sql.gmz --table regions | grep '^COPY'
    "$gramz" completions bash | bash -n
    "$gramz" man --dir "$1/share/man/man1"
    test -s "$1/share/man/man1/gramz-serve.1"
}

cargo install --locked --root from-git --git "file://$repository" gramz
main_job from-git
clone/.ci/packages.sh from-git/bin/gramz

# Packaging builds each crate from its own file. Installing then takes the libraries from those files too.
(cd clone && cargo package --locked --workspace --exclude gramz-benches)
mkdir crates
patches=()
for name in gramz-grammars gramz-codec gramz-daemon gramz; do
    mkdir "crates/$name"
    tar -xf "$CARGO_TARGET_DIR/package/$name"-[0-9]*.crate -C "crates/$name" --strip-components 1
    test -s "crates/$name/LICENSE-MIT"
    [[ $name == gramz ]] || patches+=(--config "patch.crates-io.$name.path='$work/crates/$name'")
done
rm -rf clone/{grammars,codec,daemon,cli}
cargo install --root from-crates --path crates/gramz "${patches[@]}"
main_job from-crates
echo "all the installations work"
