#!/usr/bin/env bash
# A file goes to a group on the lab, and to a second desk, and the history says who has it.
# The arguments are the command that starts mcdata. It works in the current folder.
set -euo pipefail
export MCDATA_KEYRING=off
# shellcheck source=jobs.sh
source "$(dirname "$0")/jobs.sh"

"$@" lab --dir lab > lab.out &
eventually grep -q ready lab.out
"$@" --profile lab/profiles/desk2.toml --data-dir desk2 listen --files accept --json > desk2.out &
eventually grep -q ready desk2.out

duty=("$@" --profile lab/profiles/duty.toml --data-dir desk)
head -c 3000000 /dev/urandom > plan.bin
"${duty[@]}" send --to sip:desk2@lab.example "Radio check" --wait 30
"${duty[@]}" send-file --group sip:command@lab.example plan.bin --via http --wait 60
"${duty[@]}" send-file --to sip:desk2@lab.example plan.bin --via media --wait 60
cmp plan.bin desk2/files/plan.bin
"${duty[@]}" steer sip:engine4@lab.example raise-alert --group sip:north@lab.example
eventually grep -q '"event":"alert"' desk2.out

"${duty[@]}" history --format csv | grep 'sip:desk2@lab.example,downloaded'
"${duty[@]}" backup backup
"${duty[@]}" restore backup
"${duty[@]}" verify
"${duty[@]}" diagnostics help.zip
echo "The main job is done."
