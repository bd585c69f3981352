name: Test and package

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

# Each signing step does nothing unless its secrets are set. CONTRIBUTING.md lists them.
jobs:
  linux:
    runs-on: ubuntu-latest
    container:
      # The packages then run on Debian 12 and anything newer. Some tests make namespaces of their own.
      image: rust:1.95-bookworm
      options: --privileged --init
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run
      - run: cargo xtask package deb rpm
      - name: Sign
        working-directory: target/package
        env:
          KEY: ${{ secrets.LINUX_GPG_KEY }}
        run: |
          sha256sum ./*.deb ./*.rpm > SHA256SUMS
          if [ -n "$KEY" ]; then
            printenv KEY | gpg --batch --import
            gpg --batch --armor --detach-sign SHA256SUMS
          fi
      - uses: actions/upload-artifact@v4
        with:
          name: linux
          path: target/package/

  windows:
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup default 1.95
      - run: cargo xtask test
      - name: Install NSIS
        run: |
          choco install nsis --no-progress
          "${env:ProgramFiles(x86)}\NSIS" >> $env:GITHUB_PATH
      - name: Prepare to sign
        env:
          CERTIFICATE: ${{ secrets.WINDOWS_CERTIFICATE }}
          PASSWORD: ${{ secrets.WINDOWS_CERTIFICATE_PASSWORD }}
        run: |
          if (-not $env:CERTIFICATE) { exit 0 }
          $file = "$env:RUNNER_TEMP\signing.pfx"
          [IO.File]::WriteAllBytes($file, [Convert]::FromBase64String($env:CERTIFICATE))
          $password = ConvertTo-SecureString $env:PASSWORD -AsPlainText -Force
          $certificate = Import-PfxCertificate $file Cert:\CurrentUser\My -Password $password
          (Get-Item "${env:ProgramFiles(x86)}\Windows Kits\10\bin\10.*\x64")[-1].FullName >> $env:GITHUB_PATH
          $stamp = "/tr http://timestamp.digicert.com /td sha256"
          "MCDATA_SIGN=signtool sign /sha1 $($certificate.Thumbprint) /fd sha256 $stamp" >> $env:GITHUB_ENV
      - run: cargo xtask package windows
      - uses: actions/upload-artifact@v4
        with:
          name: windows
          path: target/package/

  macos:
    runs-on: macos-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup default 1.95
      - run: cargo xtask test
      - name: Package
        env:
          APPLE_CERTIFICATE: ${{ secrets.APPLE_CERTIFICATE }}
          APPLE_CERTIFICATE_PASSWORD: ${{ secrets.APPLE_CERTIFICATE_PASSWORD }}
          APPLE_SIGNING_IDENTITY: ${{ secrets.APPLE_SIGNING_IDENTITY }}
          APPLE_ID: ${{ secrets.APPLE_ID }}
          APPLE_PASSWORD: ${{ secrets.APPLE_PASSWORD }}
          APPLE_TEAM_ID: ${{ secrets.APPLE_TEAM_ID }}
        # The bundler takes an empty variable for one that is set.
        run: |
          for name in "${!APPLE_@}"; do
            [ -n "${!name}" ] || unset "$name"
          done
          cargo xtask package macos
      - uses: actions/upload-artifact@v4
        with:
          name: macos
          path: target/package/
