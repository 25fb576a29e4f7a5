name: Release

# A tag makes a draft release. Started by hand, the workflow only builds.
on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  pack:
    name: ${{ matrix.platform }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    strategy:
      matrix:
        include:
          # A native binary needs a C library as new as its build machine's, so these are the oldest images.
          - { platform: linux-x64, os: ubuntu-22.04, build: ./build.sh }
          - { platform: linux-arm64, os: ubuntu-22.04-arm, build: ./build.sh }
          - { platform: win-x64, os: windows-latest, build: .\build.cmd }
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - name: Run the bundled suite with the binary
        run: ${{ matrix.build }} run -a -j -s
      - name: Pack
        run: ${{ matrix.build }} pack
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          if-no-files-found: error
          path: |
            out/*.tar.gz
            out/*.zip
            out/*.nupkg

  publish:
    if: github.ref_type == 'tag'
    needs: pack
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
      - name: Make a draft release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          mkdir release
          mv linux-*/*.tar.gz win-x64/*.zip linux-x64/*.nupkg release/
          cd release
          sha256sum runtests* >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --title "$GITHUB_REF_NAME" ./*
