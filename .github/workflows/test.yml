name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: actions/setup-go@v5
        with:
          go-version: stable
          cache: false
      - name: Choose one cache folder for every system, and for root
        run: echo "XDG_CACHE_HOME=$RUNNER_TEMP/cache" >> "$GITHUB_ENV"
      - uses: actions/cache@v4
        with:
          path: ${{ runner.temp }}/cache/latchkey-dev
          key: cometbft-${{ runner.os }}-${{ runner.arch }}-${{ hashFiles('main/relay/server/cometbft.json', 'scripts/setup/cometbft.js') }}
      - name: Test as root, which installs the system packages and the .deb
        if: runner.os == 'Linux'
        run: sudo --preserve-env env "PATH=$PATH" .ci/run
      - name: Test
        if: runner.os != 'Linux'
        run: .ci/run
