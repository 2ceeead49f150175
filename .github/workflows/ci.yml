name: CI

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: '17 4 * * 1'
  workflow_dispatch:

permissions:
  contents: read

jobs:
  check:
    if: github.event_name != 'schedule'
    # This image comes with Chrome.
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          check-latest: true
          cache: npm
      - run: .ci/run

  # Users upgrade Nuxt, Vue and Pinia without a commit of ours.
  newest:
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    timeout-minutes: 180
    steps:
      - uses: actions/checkout@v4
      # Without npm's cache, from which the tests would install last week's versions.
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          check-latest: true
      - run: npm update
      - run: scripts/test-range
