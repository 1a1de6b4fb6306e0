# The machine

# rlGetPrimaryArch
#
# Prints the machine's architecture as rpm names it, such as x86_64, aarch64 or i686. Returns 0.
rlGetPrimaryArch() {
    local _burette_arch
    _burette_arch=$(_burette_system uname -m) || return 1
    [[ $_burette_arch != i?86 ]] || _burette_arch=i686
    printf '%s\n' "$_burette_arch"
}

# rlGetSecondaryArch
#
# Prints the 32-bit architecture that goes with the machine's: i686, ppc or s390. Where there is none, prints an empty
# line and returns 1.
rlGetSecondaryArch() {
    local _burette_arch=
    case $(rlGetPrimaryArch) in
        x86_64) _burette_arch=i686 ;;
        ppc64) _burette_arch=ppc ;;
        s390x) _burette_arch=s390 ;;
    esac
    printf '%s\n' "$_burette_arch"
    [[ $_burette_arch ]]
}

# rlGetArch
#
# As rlGetPrimaryArch, but any 32-bit Intel is i386.
rlGetArch() {
    local _burette_arch
    _burette_arch=$(rlGetPrimaryArch) || return 1
    printf '%s\n' "${_burette_arch/i686/i386}"
}

# rlShowRunningKernel
#
# Logs the version of the running kernel. Returns 0.
rlShowRunningKernel() {
    _burette_note LOG "Kernel version: $(_burette_system uname -r)"
}
