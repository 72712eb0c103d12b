# Builds the wheels, tries each on its own system with pip's SUMO, and publishes them for a tag.
# This workflow has not been run yet. PyPI must first be told to trust it, with the environment "pypi".
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-24.04
    # The older C library comes from Debian's mirror.
    container: debian:12
    timeout-minutes: 30
    strategy:
      matrix:
        runtime: [linux-x64, linux-arm64, win-x64, osx-arm64]
    steps:
      - run: |
          apt-get update
          apt-get install -y --no-install-recommends ca-certificates curl git gcc libc6-dev libicu72 llvm python3-hatchling
      - uses: actions/checkout@v5
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - run: src/python/build-wheel dist --runtime ${{ matrix.runtime }}
      - run: python3 .ci/check_wheel.py dist/*.whl
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runtime }}
          path: dist/*.whl

  try:
    needs: build
    runs-on: ${{ matrix.system }}
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runtime: linux-x64, system: ubuntu-22.04 }
          - { runtime: linux-arm64, system: ubuntu-24.04-arm }
          - { runtime: win-x64, system: windows-2025 }
          - { runtime: osx-arm64, system: macos-15 }
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: actions/download-artifact@v5
        with:
          name: ${{ matrix.runtime }}
          path: dist
      - run: python -m pip install "$(echo dist/*.whl)[sumo]"
      - run: arzcosim compare ring --laws none,predictor,examples/python/laws.py:speed_ahead --seeds 1
      - run: python -c 'import arzcosim; assert arzcosim.run("platoon").status == "completed"'

  publish:
    needs: try
    if: github.ref_type == 'tag'
    runs-on: ubuntu-24.04
    environment: pypi
    permissions:
      id-token: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          path: dist
          merge-multiple: true
      - uses: pypa/gh-action-pypi-publish@release/v1
