name: Build and test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  build:
    name: ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        include:
          # .ci/run also lints, and installs and tests real proxies and servers.
          - { os: ubuntu-latest, test: .ci/run, pack: ./build.sh pack }
          - { os: ubuntu-24.04-arm, test: ./build.sh test, pack: ./build.sh pack }
          - { os: macos-latest, test: ./build.sh test, pack: ./build.sh pack }
          # The NUnit tests start POSIX programs, so Windows runs the bundled suite alone.
          - { os: windows-latest, test: .\build.cmd run -a -j -s, pack: .\build.cmd pack }
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - name: Build and test
        run: ${{ matrix.test }}
      - name: Pack
        run: ${{ matrix.pack }}
      - uses: actions/upload-artifact@v4
        with:
          name: runtests-${{ matrix.os }}
          if-no-files-found: error
          path: |
            out/*.tar.gz
            out/*.nupkg
            out/*.zip
