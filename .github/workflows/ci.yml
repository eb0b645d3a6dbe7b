name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          # The API is compared with the released commit.
          fetch-depth: 0
      # Also keeps cargo-semver-checks, which takes minutes to build.
      - uses: Swatinem/rust-cache@v2
      - run: .ci/run
