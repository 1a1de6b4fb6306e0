# Metrics

# rlLogMetricLow NAME VALUE [TOLERANCE]
#
# Records a number that should be low, such as a run time. NAME is unique within its phase. A later run may be worse by
# the fraction TOLERANCE (by default 0.2) before a comparison fails. Returns 0, or 1 for a repeated name or a value that
# is no number.
rlLogMetricLow() {
    rljAddMetric low "$@"
}

# rlLogMetricHigh NAME VALUE [TOLERANCE]
#
# As rlLogMetricLow, for a number that should be high, such as requests per second.
rlLogMetricHigh() {
    rljAddMetric high "$@"
}

# rljAddMetric low|high NAME VALUE [TOLERANCE]
#
# Records a metric. Both rlLogMetric functions go through it. Returns as they do.
rljAddMetric() {
    local _type=${1-} _name=${2-} _value=${3-} _tolerance=${4:-0.2} _problem=
    _burette_require_journal
    _burette_load_counts
    # Values come straight from wc or time: padded, and with the locale's decimal comma.
    _value=${_value#"${_value%%[![:space:]]*}"} _value=${_value%"${_value##*[![:space:]]}"}
    _value=${_value/,/.} _tolerance=${_tolerance/,/.}
    if [ "$_type" != low ] && [ "$_type" != high ]; then
        _problem="its type must be low or high"
    elif [[ ! $_name ]]; then
        _problem="it needs a name and a value"
    elif ! _burette_is_number "$_value"; then
        _problem="the value '${3-}' is not a number"
    elif ! _burette_is_number "$_tolerance"; then
        _problem="the tolerance '$4' is not a number"
    elif _burette_is_marked "metric $_name"; then
        _problem="this phase already has a metric of that name"
    fi
    if [[ $_problem ]]; then
        _burette_error "The metric '$_name' was not recorded: $_problem"
        return 1
    fi
    _burette_record metric "$_type" "$_name" "$_value" "$_tolerance"
    _burette_mark "metric $_name"
    _burette_format METRIC "$_name = $_value ($_type is better, tolerance $_tolerance)"
    _burette_write METRIC
}

_burette_is_number() {
    local _digits=${1#[+-]} _exponent=0
    [[ $_digits != *[eE]* ]] || _exponent=${_digits#*[eE]}
    _burette_is_decimal "${_digits%%[eE]*}" && _burette_is_count "${_exponent#[+-]}"
}
