name: Installers

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Ubuntu on offer: a Linux build runs only where the C library is at least as new as its own.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install the libraries that Qt needs
        if: runner.os == 'Linux'
        run: sudo python3 -B -c "import sys, system_libraries; sys.exit(system_libraries.provide(window=True) or 0)"
        working-directory: installers
      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress
      - run: python installers/build.py
      - uses: actions/upload-artifact@v4
        with:
          name: eigenframe-${{ matrix.os }}
          path: dist/
      - run: python installers/bootstrap.py test
