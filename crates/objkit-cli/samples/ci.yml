jobs:
  test:
    steps:
      - uses: actions/checkout@v4
      - run: cargo test
