name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          # The released commit is tested too.
          fetch-depth: 0
      - run: rustup toolchain install 1.85.0 --profile minimal
      # The recorded compile errors are this version's.
      - run: rustup toolchain install 1.95.0 --component clippy,rustfmt && rustup default 1.95.0
      # The corpus is not in the repository.
      - run: .ci/run --full --without-corpus

  oldest-rust:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: bash tests/scripts/oldest-rust.sh
