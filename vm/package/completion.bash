# Bash completion for syncvm. The options and their choices come from `syncvm --help`.
# shellcheck shell=bash

# One line for each option, and for each of its choices: --call=, --wake=fifo, -ea.
_syncvm_options() {
    local word choice
    "$1" --help | sed -En 's/^  (-[^ ]+(, [^ ]+)*).*/\1/p' | sed 's/, /\n/g' | while read -r word; do
        if [[ $word =~ ^(-[^=[]+)(\[?)=([a-z|,]+)\]?$ ]]; then
            local option=${BASH_REMATCH[1]} optional=${BASH_REMATCH[2]} choices=${BASH_REMATCH[3]}
            [[ $optional ]] && echo "$option"
            for choice in ${choices//[|,]/ }; do
                echo "$option=$choice"
            done
        elif [[ $word =~ ^(-X?[a-z/:-]+=?|-D) ]]; then
            echo "${BASH_REMATCH[1]}"
        fi
    done
}

_syncvm() {
    # Bash splits words at '=', so the option is read from the line itself.
    local line=${COMP_LINE:0:COMP_POINT} file
    local word=${line##* }
    COMPREPLY=()
    if [[ $word == -* ]]; then
        mapfile -t COMPREPLY < <(compgen -W "$(_syncvm_options "$1")" -- "$word")
        [[ ${COMPREPLY[0]-} == *= ]] && compopt -o nospace 2>/dev/null
        [[ $word == *=* ]] && COMPREPLY=("${COMPREPLY[@]#*=}")
    else
        for file in "$word"*.class; do
            [[ -f $file && $file != *[$/]* ]] && COMPREPLY+=("${file%.class}")
        done
    fi
    return 0
}

complete -o default -F _syncvm syncvm
