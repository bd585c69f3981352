#!/usr/bin/env bash
# The installed window, signed in by the machine's profile, sends plan.bin to a group by keyboard alone.
# debian.sh runs it, under Xvfb.
set -euo pipefail
# shellcheck source=jobs.sh
source "$(dirname "$0")/jobs.sh"

focus() { timeout 60 xdotool search --sync --onlyvisible --name "$1" windowfocus --sync && sleep 3; }
is_downloaded() { mcdata history --format csv | grep 'plan.bin.*,downloaded,'; }

mcdata lab --dir window-lab > window-lab.out &
eventually grep -q ready window-lab.out
cp window-lab/profiles/duty.toml /etc/mcdata-console/profile.toml
mcdata-console &
eventually grep -qs 'state=Up' .local/share/mcdata-console/logs/console.log

focus '^MCData Console$'
xdotool key ctrl+k sleep 1 type Command
xdotool sleep 1 key Return sleep 1 key ctrl+o
focus 'Choose a file'
# The chooser drops what is typed while its path field opens.
xdotool key ctrl+l sleep 2 type "$PWD/plan.bin"
xdotool sleep 1 key Return sleep 1
focus '^MCData Console$'
xdotool key ctrl+e sleep 1 key Return
eventually is_downloaded
sleep 3
cp Xvfb_screen0 window.xwd
