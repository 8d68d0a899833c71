#!/bin/sh
# The Debian package's postinst, prerm and postrm. They never enable or start the daemon.
set -e
[ -z "${DPKG_ROOT:-}" ] && [ -d /run/systemd/system ] || exit 0
case $DPKG_MAINTSCRIPT_NAME:$1 in
    postinst:configure)
        systemctl daemon-reload || true
        systemctl try-restart gramz.service || true
        ;;
    prerm:remove) systemctl disable --now gramz.service || true ;;
    postrm:remove) systemctl daemon-reload || true ;;
esac
