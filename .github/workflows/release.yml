# Builds the command for each platform from a tag, as a wheel and as a plain archive, and attaches
# them to a draft release. It publishes nothing to a registry.
name: Release

on:
  push:
    tags: ["v[0-9]*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      matrix:
        # Each target is built on a machine that can run it.
        include:
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { os: macos-15-intel, target: x86_64-apple-darwin }
          - { os: macos-15, target: aarch64-apple-darwin }
          - { os: windows-2025, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"

      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          rust-toolchain: stable
          # On Linux this links against an old glibc, so the command runs on old systems too.
          manylinux: auto
          args: --release --manifest-path crates/objkit-cli/Cargo.toml --out wheels

      - name: Install the wheel and edit a file
        run: |
          python -m pip install --no-index --find-links wheels objkit
          test "$(objkit --version)" = "objkit ${GITHUB_REF_NAME#v}"
          cp crates/objkit-cli/samples/values.yaml "$RUNNER_TEMP"
          cd "$RUNNER_TEMP"
          objkit set -i -s image.tag 1.11 values.yaml
          grep -F 'tag: "1.11" # pinned' values.yaml

      - name: Pack the same program as an archive
        env:
          ARCHIVE: objkit-${{ github.ref_name }}-${{ matrix.target }}
        run: |
          mkdir dist "$ARCHIVE"
          cp wheels/*.whl dist
          cp README.md LICENSE "$ARCHIVE"
          program=$(command -v objkit)
          if [ "$RUNNER_OS" = Windows ]; then
            cp "${program%.exe}.exe" "$ARCHIVE"
            python -m zipfile --create "dist/$ARCHIVE.zip" "$ARCHIVE"
          else
            cp "$program" "$ARCHIVE"
            tar -czf "dist/$ARCHIVE.tar.gz" "$ARCHIVE"
          fi

      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist
          if-no-files-found: error

  draft:
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - name: Attach the files and their checksums to a draft release
        working-directory: dist
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum objkit-* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --title "objkit $GITHUB_REF_NAME" --notes "" ./*
