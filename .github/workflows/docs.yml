# Builds the manual, and keeps the site as an artifact.
name: Docs

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  site:
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: make docs
      - uses: actions/upload-artifact@v6
        with:
          name: site
          path: build/docs/site
          if-no-files-found: error
