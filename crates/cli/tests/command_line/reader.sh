# What a reader of the manual does around its commands. Bash reads the trials' jobs.sh and this before them.
set -e
trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT
export no_proxy='*' BROWSER=$PWD/browser

# They wait for what they start in the background to print something, and note down its address and token.
started() {
  eventually test -s started
  if [[ $(<started) =~ (http://[^/]+)/#token=(.+) ]]; then ORIGIN=${BASH_REMATCH[1]} TOKEN=${BASH_REMATCH[2]}; fi
  if [ -e lab/address.toml ]; then ADDRESS=$(sed -n 's/^address = "\(.*\)"/\1/p' lab/address.toml); fi
  rm started
}

# They sign in on whichever page opens.
cat > browser <<'SH'
#!/bin/sh
exec curl --silent --location --cacert lab/ca.pem --data 'user=duty&password=simulation' "$1"
SH
chmod +x browser

# They have Kamailio, which `cargo xtask test` may only have unpacked. It prints before it listens.
kamailio() {
  local unpacked=/opt/mcdata-test-servers/usr home
  home=$(compgen -G "$unpacked/lib/*/kamailio" || true)
  # As an orphan, since Kamailio stops when any child of its own ends.
  (eventually bash -c ": </dev/tcp/127.0.0.1/$CORE_PORT" 2>/dev/null && echo listening &)
  exec env PATH="$PATH:/usr/sbin:$unpacked/sbin" ${home:+LD_LIBRARY_PATH="$home"} kamailio ${home:+-L "$home/modules"} "$@" >&2
}
