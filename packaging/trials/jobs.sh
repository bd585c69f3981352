# shellcheck shell=bash
# For a trial that starts programs in the background: they end with it, and it can wait for them.
trap 'kill $(jobs -p) 2>/dev/null || true' EXIT

eventually() {
  for _ in $(seq 300); do "$@" && return; sleep 0.2; done
  echo "never: $*" >&2
  return 1
}
