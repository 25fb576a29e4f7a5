#!/bin/sh
# Builds, runs, tests and packs runtests. Needs the .NET 10 SDK.
set -eu

root=$(cd "$(dirname "$0")" && pwd)
out=$root/out
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

usage() {
    cat <<USAGE
usage: ./build.sh             make out/runtests
       ./build.sh run [ARGS]  build, then run the bundled suite
       ./build.sh test        build, then run all tests
       ./build.sh pack        make the archive and the dotnet tool package in out/
USAGE
}

has() { command -v "$1" >/dev/null 2>&1; }

# Native AOT needs a C compiler that can link a program.
can_link() {
    probe=$(mktemp -d)
    echo 'int main(void) { return 0; }' >"$probe/probe.c"
    linked=1
    for compiler in clang gcc; do
        if has $compiler && $compiler -o "$probe/probe" "$probe/probe.c" >/dev/null 2>&1; then
            linked=0
            break
        fi
    done
    rm -r "$probe"
    return $linked
}

is_current() {
    [ -x "$out/runtests" ] && [ -f "$out/.built" ] &&
        [ -z "$(find "$root/format" "$root/servers" "$root/engine" "$root/proxy" "$root/runner" "$root/data" "$root"/Directory.*.props -newer "$out/.built" | head -n 1)" ]
}

build() {
    is_current && return
    has dotnet || { echo "build.sh: the .NET 10 SDK is needed, and dotnet is not in PATH" >&2; exit 1; }
    native=true
    if ! can_link; then
        echo "No native toolchain (clang or gcc) was found, so out/runtests will need the .NET runtime." >&2
        native=false
    fi
    rm -rf "$out"
    mkdir "$out"
    touch "$out/.started"

    # Restoring the tests' packages now lets every later command work offline.
    dotnet restore "$root/RunTests.sln" --verbosity quiet -p:Native=$native >&2
    dotnet publish "$root/runner" --no-restore --output "$out" --verbosity quiet --disable-build-servers -p:Native=$native -p:RunAnalyzers=false >&2
    mv "$out/.started" "$out/.built"
}

run_bundled() {
    cd "$out"
    srcdir='' ./runtests "$@"
}

# The archive is laid out like /usr/local, so that unpacking it there installs it.
pack_archive() {
    name=runtests-$("$out/runtests" --version | cut -d' ' -f2)-$(uname -s | tr '[:upper:]' '[:lower:]')-$(uname -m)
    stage=$root/artifacts/archive
    share=$stage/$name/share
    rm -rf "$stage"
    mkdir -p "$stage/$name/bin" "$share/doc/runtests"
    cp "$out/runtests" "$stage/$name/bin/"
    cp -R "$root/README.md" "$root/LICENSE" "$root/docs" "$share/doc/runtests/"
    generate man "$share/man/man1/runtests.1"
    generate bash "$share/bash-completion/completions/runtests"
    generate zsh "$share/zsh/site-functions/_runtests"
    generate fish "$share/fish/vendor_completions.d/runtests.fish"
    tar -czf "$out/$name.tar.gz" -C "$stage" "$name"
    echo "$out/$name.tar.gz"
}

generate() {
    mkdir -p "$(dirname "$2")"
    "$out/runtests" --generate "$1" >"$2"
}

pack() {
    dotnet pack "$root/runner" --output "$out" --verbosity quiet --disable-build-servers -p:RunAnalyzers=false >&2
    ls "$out"/*.nupkg
    if [ -f "$out/runtests.dll" ]; then
        echo "build.sh: the archive needs the native binary; install clang or gcc, and remove out/" >&2
        exit 1
    fi
    pack_archive
}

case ${1:-build} in
build)
    build
    ;;
run)
    shift
    build
    [ $# -gt 0 ] || set -- -a -j
    run_bundled "$@"
    ;;
test)
    shift
    build
    RUNTESTS_BINARY=$out/runtests dotnet test "$root/tests" --verbosity quiet --logger 'console;verbosity=minimal' --disable-build-servers -p:RunAnalyzers=false "$@"
    run_bundled -a -j -s
    ;;
pack)
    build
    pack
    ;;
-h | --help)
    usage
    ;;
*)
    usage >&2
    exit 2
    ;;
esac
