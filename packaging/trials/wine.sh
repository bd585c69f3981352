#!/usr/bin/env bash
# Installs the Windows installer silently under Wine, does the main job, upgrades and uninstalls.
# It needs root, for a network namespace with nothing but loopback, and wine, xvfb and mingw-w64.
set -euo pipefail
if [ -z "${IS_ISOLATED:-}" ]; then
    # As the first process of its namespace, xvfb-run would miss the signal that the display is ready.
    IS_ISOLATED=1 exec unshare --net --pid --kill-child --mount-proc timeout 900 xvfb-run -a "$0" "$@"
fi
ip link set lo up
setup=$(realpath "${1:?give the installer}")
trials=$(dirname "$(realpath "$0")")
# shellcheck source=jobs.sh
source "$trials/jobs.sh"
cd "$(mktemp -d)"
export WINEPREFIX=$PWD/prefix WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml="
installed="$WINEPREFIX/drive_c/Program Files/MCData Console"
wineboot --init

# Wine 8 lacks the library from which Rust takes its random numbers.
x86_64-w64-mingw32-gcc -shared -x c - -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll" -ladvapi32 <<'C'
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE to, SIZE_T size) { return SystemFunction036(to, size); }
C

ends_with() {
    local status=0
    "${@:2}" || status=$?
    [ "$status" = "$1" ] || { echo "${*:2} ended with $status, not $1" >&2 && return 1; }
}

# WebView2 cannot be had here, so the installer is first seen to miss it, and is then told that it is there.
ends_with 4 wine "$setup" /S
wine reg add 'HKLM\Software\WOW6432Node\Microsoft\EdgeUpdate\Clients\{F3017226-FE2A-4295-8BDF-00C3A9A7E4C5}' /v pv /d 1 /f
ends_with 5 wine "$setup" /S /PROFILE=missing.toml
wine "$setup" /S /STARTUP
"$trials/main-job.sh" wine "$installed/mcdata.exe"
wineserver --kill || true

wine "$installed/mcdata.exe" lab --dir lab > again.out &
eventually grep -q ready again.out
ends_with 3 wine "$setup" /S
cp lab/profiles/duty.toml machine.toml
wineserver --kill || true
wait || true

wine "$setup" /S /PROFILE=machine.toml
wine reg query 'HKLM\Software\Microsoft\Windows\CurrentVersion\Run' /v mcdata-console
wine "$installed/mcdata.exe" profiles | grep sip:duty@lab.example
wine "$installed/uninstall.exe" /S
wineserver --wait
[ "$(ls "$installed")" = profile.toml ]
echo "The trial under Wine has passed."
