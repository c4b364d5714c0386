# The targets of .ci/run, in full. Left out are `make captures` and `make cases`, whose files
# are not in the repository, and `make conda`, which needs micromamba.
name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - run: ./setup demo
      - run: ./setup test
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: results
          path: |
            build/junit.xml
            build/failures/

  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        target:
          - sanitize
          - synth formal
          - mutate
          - coverage netlist
          - fuzz
          - soak TIME=10s SEED=1
          - boards
          - conform check-single-file
          - test-python test-dpi
          - check-install example-firmware example-avr example-verilog
    steps:
      - uses: actions/checkout@v4
      - run: ./setup ${{ matrix.target }}

  # Another release of clang-format or clang-tidy has other opinions.
  lint:
    runs-on: ubuntu-24.04
    container: debian:12
    timeout-minutes: 20
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$PWD" && ./setup lint
