# Burette: shell-level integration testing with the BeakerLib interface.
# Source this file at the top of a bash test.

if [ -z "${BASH_VERSION-}" ] || [ "$((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1]))" -lt 404 ]; then
    echo "beakerlib.sh: Burette needs bash 4.4 or later" >&2
    return 1
fi

# Sourcing again must not undo what libraries have wrapped. The mark is an array element,
# which no child process inherits, even under `set -a`.
[[ ! ${_burette_loaded[1]-} ]] || return 0
_burette_loaded[1]=yes

_burette_home=${BASH_SOURCE[0]}
[[ ! -L $_burette_home ]] || _burette_home=$(readlink -f -- "$_burette_home")
[[ $_burette_home == /* ]] || _burette_home=$PWD/${_burette_home#./}
_burette_home=${_burette_home%/*}
export BEAKERLIB=$_burette_home

# The parts are ASCII, and bash parses a fifth faster in the C locale.
_burette_load_parts() {
    local LC_ALL=C _burette_part
    for _burette_part in \
        core/{tools,backend,options,record,text,tally,replay,losses,directory,harnessed,header,results,journal,print} \
        core/{logging,phases,metrics,assert,value-asserts,file-asserts,status-list,capture,run,report,submit,misspelt} \
        system/{os-release,release,machine,versions,package-manager,packages,requirements,downloads,import,yaml} \
        system/{backup,services,cleanup,processes,waiting,sockets,mounts,hash,virtual-x,timing,dejagnu} \
        old-names jlogger compat; do
        # shellcheck source=/dev/null
        . "$_burette_home/$_burette_part.sh" || return 1
    done
}
_burette_load_parts || return 1

[[ ${BEAKERLIB_PROFILING:-0} == 0 ]] || . "$_burette_home/profiling.sh"
_burette_load_plugins
