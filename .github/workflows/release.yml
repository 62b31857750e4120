# A tag such as v0.2.0 publishes a release with the page and the binaries, and puts the page on GitHub Pages.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  page:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Install the tools
        run: |
          rustup update stable
          rustup target add wasm32-unknown-unknown
          curl -fsSL https://github.com/WebAssembly/binaryen/releases/download/version_121/binaryen-version_121-x86_64-linux.tar.gz |
            tar xz -C "$RUNNER_TEMP"
          echo "$RUNNER_TEMP/binaryen-version_121/bin" >> "$GITHUB_PATH"
      - run: web/build
      - name: Test the page in the runner's Chrome
        env:
          CHROMIUM: /usr/bin/google-chrome
        run: |
          cargo build --locked
          npm --prefix web test
      - uses: actions/upload-artifact@v4
        with:
          name: release-page
          path: target/web/turncoat.html
      - run: install -D target/web/turncoat.html target/site/index.html
      - uses: actions/upload-pages-artifact@v3
        with:
          path: target/site

  binary:
    strategy:
      matrix:
        include:
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-musl }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: macos-latest, target: x86_64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.os }}
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v4
      - name: Build
        run: |
          rustup update stable --no-self-update
          rustup target add "$TARGET"
          cargo build --release --locked --target "$TARGET"
      - name: Play every built-in solution
        # The runner's own processor is Arm.
        if: matrix.target != 'x86_64-apple-darwin'
        run: '"target/$TARGET/release/turncoat" check'
      - name: Pack
        run: |
          name="turncoat-$GITHUB_REF_NAME-$TARGET"
          mkdir "$name" packed
          cp -r README.md LICENSE docs "$name"
          if [[ $RUNNER_OS == Windows ]]; then
            cp "target/$TARGET/release/turncoat.exe" "$name"
            7z a "packed/$name.zip" "$name"
          else
            cp "target/$TARGET/release/turncoat" "$name"
            tar czf "packed/$name.tar.gz" "$name"
          fi
      - uses: actions/upload-artifact@v4
        with:
          name: release-${{ matrix.target }}
          path: packed

  release:
    needs: [page, binary]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: release-*
          merge-multiple: true
      - name: Publish
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" ./* --repo "$GITHUB_REPOSITORY" --verify-tag --generate-notes

  site:
    needs: release
    runs-on: ubuntu-24.04
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v4
