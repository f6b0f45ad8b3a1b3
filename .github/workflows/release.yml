name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # An older Ubuntu, so that the program runs with older C libraries too.
          - { os: ubuntu-22.04, name: linux-x86_64, program: amoebot-lab }
          - { os: macos-latest, name: macos-arm64, program: amoebot-lab }
          - { os: windows-latest, name: windows-x86_64, program: amoebot-lab.exe }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: cargo build --release --locked
      - name: Replay a stored run, which must meet its digests on every system
        run: target/release/${{ matrix.program }} replay tests/fixtures/run-1.ron
      - name: Pack
        run: |
          mkdir amoebot-lab
          cp -r target/release/${{ matrix.program }} README.md LICENSE docs assets/fonts/*.txt amoebot-lab
          tar -czf amoebot-lab-${{ matrix.name }}.tar.gz amoebot-lab
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: "*.tar.gz"

  publish:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" ./*.tar.gz --repo "$GITHUB_REPOSITORY" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
