#!/usr/bin/env bash
# Tries the project in a fresh Debian 12, made by debootstrap in a new folder. It needs root.
#
#   debian.sh FOLDER deb FILE   installs the package, and does the main job in the window and on the command line
#   debian.sh FOLDER clone      adds only this machine's Rust and a linker, and runs the README's two commands
set -euo pipefail
root=$(realpath "${1:?give a new folder}")
trials=$(dirname "$(realpath "$0")")

# With its own mounts and processes. Not by chroot, in which the tests could make no user namespace.
inside() {
    # shellcheck disable=SC2016
    unshare --mount --pid --kill-child sh -ec '
        mount --bind "$1" "$1" && cd "$1"
        mount -t proc proc proc && mount --rbind /dev dev && mount --rbind /sys sys
        pivot_root . mnt && umount -l /mnt
        cd /root && export HOME=/root PATH=/root/rust/bin:/usr/sbin:/usr/bin LANG=C.UTF-8
        unset CARGO_HOME RUSTUP_HOME
        export DEBIAN_FRONTEND=noninteractive
        bash -euo pipefail -c "$2"; exit' - "$root" "$1"
}

mkdir "$root"
debootstrap --variant=minbase bookworm "$root" > /dev/null
printf '#!/bin/sh\nexit 101\n' | install /dev/stdin "$root/usr/sbin/policy-rc.d"
cp /etc/hosts "$root/etc"
cp -r /usr/local/share/ca-certificates "$root/usr/local/share"

case "${2:?give deb or clone}" in
deb)
    cp "$3" "$root/root/package.deb"
    cp "$trials"/{jobs,main-job,window-job}.sh "$root/root"
    grep '/etc/xdg/autostart' "$trials/../../docs/guides/administrator.md" > "$root/root/start-at-login.sh"
    inside '
        apt-get update -qq && apt-get install -qq --no-install-recommends ./package.deb > /dev/null
        ./main-job.sh mcdata
        sh -e start-at-login.sh
        grep ^Exec= /etc/xdg/autostart/mcdata-console.desktop
        apt-get install -qq --no-install-recommends xvfb xauth xdotool dbus-daemon > /dev/null
        xvfb-run -a -s "-screen 0 1400x900x24 -fbdir /root" dbus-run-session ./window-job.sh
        apt-get install -qq --reinstall ./package.deb > /dev/null
        mcdata history | grep plan.bin
        apt-get purge -qq mcdata-console > /dev/null
        ls .local/share/mcdata-console/mcdata.db /etc/mcdata-console/profile.toml'
    ;;
clone)
    cp -r "$(rustc --print sysroot)" "$root/root/rust"
    git clone --quiet "$trials/../.." "$root/root/clone"
    inside '
        apt-get update -qq && apt-get install -qq --no-install-recommends gcc libc6-dev ca-certificates > /dev/null
        cd clone
        cargo xtask test
        xvfb-run -a dbus-run-session -- sh -c "cargo xtask start & timeout 1800 xdotool search --sync --name MCData.Console"'
    ;;
*) exit 2 ;;
esac
echo "The trial has passed."
