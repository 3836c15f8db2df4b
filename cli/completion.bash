# shellcheck shell=bash
# Bash completion. The program knows its own commands, options and catalogue, so this also serves
# one that extends flowisle:  complete -o default -F _flowisle PROGRAM

_flowisle() {
    mapfile -t COMPREPLY < <("${1/#\~/$HOME}" --complete "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
}

complete -o default -F _flowisle flowisle
