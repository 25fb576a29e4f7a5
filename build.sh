#!/bin/sh
# Builds, runs, tests, installs and packs runtests. Needs the .NET 10 SDK. build.cmd does the same on Windows.
set -eu

root=$(cd "$(dirname "$0")" && pwd)
out=$root/out
started=$(date +%s)
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

usage() {
    cat <<USAGE
usage: ./build.sh                   make out/runtests
       ./build.sh run [ARGS]        build, then run the bundled suite
       ./build.sh test [ARGS]       build, then run all tests; ARGS are for dotnet test
       ./build.sh install [PREFIX]  build, then install under PREFIX, by default ~/.local
       ./build.sh pack              make the archive and the dotnet tool package in out/
       ./build.sh cross PLATFORM    make the folder out/PLATFORM for linux-arm64, linux-x64 or win-x64
USAGE
}

has() { command -v "$1" >/dev/null 2>&1; }

# Standard output is kept for what the runner prints and for the names of packed files.
progress() { echo "[$(($(date +%s) - started)) s] $1" >&2; }

fail() {
    echo "build.sh: $1" >&2
    exit 1
}

sdk() {
    has dotnet || fail "the .NET 10 SDK is needed, and dotnet is not in PATH"
    dotnet "$@" --verbosity quiet --disable-build-servers -p:RunAnalyzers=false
}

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

changed_sources() {
    (cd "$root" && find . \( -path './.*' -o -path ./artifacts -o -path ./out -o -path ./tests -o -path ./docs \
        -o -path ./bench -o -path ./log \) -prune -o ! -name . -newer out/.built -print)
}

build() {
    if [ -x "$out/runtests" ] && [ -f "$out/.built" ] && [ -z "$(changed_sources)" ]; then
        return
    fi
    native=true
    if ! can_link; then
        echo "No native toolchain (clang or gcc) was found, so out/runtests will need the .NET runtime." >&2
        native=false
    fi
    rm -rf "$out"
    mkdir "$out"
    touch "$out/.started"

    # Restoring the tests' packages now lets every later command work offline.
    progress "Step 1 of 2: fetching packages"
    sdk restore "$root/RunTests.sln" -p:Native=$native >&2
    progress "Step 2 of 2: compiling, which takes a minute or two"
    sdk publish "$root/runner" --no-restore --output "$out" -p:Native=$native >&2
    mv "$out/.started" "$out/.built"
    progress "Built $out/runtests"
}

# Native AOT cannot cross from one operating system to another, so the Windows program carries the runtime.
# Like a native one it makes no code as it runs: freeing such code crashes the runtime under Wine 8.
cross() {
    case $1 in
    linux-arm64) set -- "$1" -p:Native=true -p:ObjCopyName=aarch64-linux-gnu-objcopy ;;
    linux-x64) set -- "$1" -p:Native=true -p:ObjCopyName=x86_64-linux-gnu-objcopy ;;
    win-x64) set -- "$1" --self-contained -p:DebugType=none -p:DynamicCodeSupport=false ;;
    *) usage >&2 && exit 2 ;;
    esac
    progress "Building for $1; that takes a minute or two"
    sdk publish "$root/runner" --artifacts-path "$root/artifacts/$1" --output "$out/$1" --runtime "$@" >&2
    progress "Built $out/$1"
}

run_bundled() {
    cd "$out"
    srcdir='' ./runtests "$@"
}

generate() {
    mkdir -p "$(dirname "$2")"
    "$out/runtests" --generate "$1" >"$2"
}

# Fills a folder that is laid out like /usr/local.
lay_out() {
    mkdir -p "$1/bin" "$1/share/doc/runtests"

    # A program that is running cannot be overwritten, but it can be removed.
    rm -f "$1/bin/runtests"
    if [ -f "$out/runtests.dll" ]; then
        mkdir -p "$1/lib/runtests"
        cp "$out/runtests" "$out"/*.dll "$out"/runtests.*.json "$1/lib/runtests/"
        ln -s ../lib/runtests/runtests "$1/bin/runtests"
    else
        cp "$out/runtests" "$1/bin/"
    fi
    cp -R "$root/README.md" "$root/LICENSE" "$root/docs" "$1/share/doc/runtests/"
    generate notices "$1/share/doc/runtests/THIRD-PARTY-NOTICES.txt"
    generate man "$1/share/man/man1/runtests.1"
    generate bash "$1/share/bash-completion/completions/runtests"
    generate zsh "$1/share/zsh/site-functions/_runtests"
    generate fish "$1/share/fish/vendor_completions.d/runtests.fish"
}

install_under() {
    lay_out "$1"
    progress "Installed $1/bin/runtests"
    case :$PATH: in
    *":$1/bin:"*) ;;
    *) echo "To run it by name, add $1/bin to PATH." >&2 ;;
    esac
}

pack() {
    progress "Packing"
    sdk pack "$root/runner" --output "$out" >&2
    ls "$out"/*.nupkg
    [ ! -f "$out/runtests.dll" ] || fail "the archive needs the native binary; install clang or gcc, and remove out/"
    name=runtests-$("$out/runtests" --version | cut -d' ' -f2)-$(uname -s | tr '[:upper:]' '[:lower:]')-$(uname -m)
    stage=$root/artifacts/archive
    rm -rf "$stage"
    lay_out "$stage/$name"
    tar -czf "$out/$name.tar.gz" -C "$stage" "$name"
    echo "$out/$name.tar.gz"
}

action=${1:-build}
[ $# -eq 0 ] || shift
case $action in
build)
    build
    ;;
run)
    build
    [ $# -gt 0 ] || set -- -a -j
    run_bundled "$@"
    ;;
test)
    build
    progress "Running the NUnit tests"
    export RUNTESTS_BINARY="$out/runtests"
    sdk test "$root/tests" --logger 'console;verbosity=minimal' "$@"
    progress "Running the bundled suite"
    run_bundled -a -j -s --retry=1
    ;;
install)
    build
    install_under "${1:-$HOME/.local}"
    ;;
pack)
    build
    pack
    ;;
cross)
    cross "${1:-}"
    ;;
-h | --help)
    usage
    ;;
*)
    usage >&2
    exit 2
    ;;
esac
