#!/bin/sh
# A command must run with no display, and Chromium takes that only from its real command line.
program="$(dirname "$(readlink -f "$0")")/latchkey-bin"
# Chromium refuses to start as root with its sandbox on.
[ "$(id -u)" = 0 ] && as_root=--no-sandbox || as_root=

case "$1" in
  -h | --help | -v | --version) ;;
  # A command is one even where a file has its name.
  accounts | balance | history | export | send | payout | tx | faucet) ;;
  gtv | query | inspect | request | sandbox | relay | completions | help) ;;
  latchkey:*) exec "$program" $as_root -- "$@" ;;
  '' | -*) exec "$program" $as_root "$@" ;;
  *) [ -f "$1" ] && exec "$program" $as_root -- "$@" ;;
esac
exec "$program" $as_root --ozone-platform=headless --disable-gpu --log-level=3 -- "$@"
