#!/bin/bash
# A double of systemctl, with units as files in $UNITS. test/system checks its exit codes against the real one.
unit=$UNITS/${2%.service}
case $1 in
    status)
        [[ -e $unit ]] || exit 4
        [[ -e $unit.active ]] || exit 3
        ;;
    start)
        [[ -e $unit ]] || exit 5
        [[ $2 != broken* ]] || exit 1
        touch "$unit.active"
        ;;
    stop)
        [[ -e $unit ]] || exit 5
        rm -f "$unit.active"
        ;;
    is-enabled) [[ -e $unit.enabled ]] || exit 1 ;;
    enable)
        [[ -e $unit ]] || exit 1
        touch "$unit.enabled"
        ;;
    disable)
        [[ -e $unit ]] || exit 1
        rm -f "$unit.enabled"
        ;;
esac
[[ $1 == status || $1 == is-enabled ]] || echo "$*" >>"$UNITS/calls"
