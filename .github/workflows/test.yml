name: test

on: [push, pull_request]

jobs:
  release:
    runs-on: ubuntu-latest
    env: { GRADLE_OPTS: -Dorg.gradle.warning.mode=fail }
    steps:
      - uses: actions/checkout@v7
        with: { fetch-depth: 0 }
      - uses: actions/setup-java@v5
        with: { distribution: temurin, java-version: 17 }
      # Version 6 caches with a component that is not open source.
      - uses: gradle/actions/setup-gradle@v5
        with: { gradle-version: "9.3.1" }
      - run: sudo apt-get update && sudo apt-get install -y gcc-mingw-w64-x86-64-win32
      - run: rustup target add aarch64-unknown-linux-gnu x86_64-pc-windows-gnu x86_64-apple-darwin aarch64-apple-darwin
      - run: .ci/run
      - run: scripts/release -PpackageUrl="$GITHUB_SERVER_URL/$GITHUB_REPOSITORY/releases/download/$GITHUB_REF_NAME"
      - run: scripts/check-consumers -PnativeDir=build/native
      - uses: actions/upload-artifact@v7
        with:
          name: release
          path: |
            build/libs/slpn-native.jar
            build/test-kit
            build/prom
            build/maven
            build/man

  # The released jar itself, on real machines.
  platforms:
    needs: release
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, macos-15-intel, ubuntu-24.04-arm]
        java: [8, 17, 25]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with: { name: release, path: build }
      - uses: actions/setup-java@v5
        with: { distribution: zulu, java-version: "${{ matrix.java }}" }
      - run: scripts/test-on java
        shell: bash

  publish:
    if: github.ref_type == 'tag'
    needs: platforms
    runs-on: ubuntu-latest
    permissions: { contents: write }
    steps:
      - uses: actions/download-artifact@v8
        with: { name: release, path: build }
      - run: tar -czf slpn-manual.tar.gz -C build man
      - run: gh release create "$GITHUB_REF_NAME" --generate-notes build/libs/slpn-native.jar build/prom/* slpn-manual.tar.gz
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
