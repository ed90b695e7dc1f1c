name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0  # pip installs from this checkout's git history
      - uses: actions/setup-python@v5
        with:
          python-version: |  # the last is the default
            3.14
            3.11
      - run: .ci/run
