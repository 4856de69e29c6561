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
    timeout-minutes: 60
    # .ci/run installs Debian's packages as root. With --init, the servers that tests end are reaped.
    container:
      image: debian:bookworm
      options: --init
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: "25"
          cache: maven
      - name: Put that JDK where .ci/run looks for the newest
        run: mkdir -p /usr/lib/jvm && ln -s "$JAVA_HOME" /usr/lib/jvm/newest
      - run: .ci/run
