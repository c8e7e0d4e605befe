# bash completion for trias(1)

_trias() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]} choices=
    local cpus='8080 8085 z80 msx r800 turbor kl5c8012 zbk kc160z80 kc160'
    local warnings='ambiguous estimate gap hidden-code ignored multiply output overwrite
        parentheses precedence redefined truncation user cross-bank parity short-jump undocumented
        unused virtual'
    # bash makes "=" a word of its own.
    [[ $word == = ]] && word=
    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD-2]}
    case $previous in
    -m | --cpu) choices=$cpus ;;
    -t | --timing) choices="$cpus all" ;;
    -s | --syntax) choices='auto zilog intel r800' ;;
    --translate) choices='zilog intel r800' ;;
    -d | --dialect) choices='trias pasmo sjasmplus sjasm m80 dri tasm z80asm tniasm glass' ;;
    -f | --format) choices='bin hex srec msx tap' ;;
    --listing-format) choices='text json html' ;;
    --color) choices='auto always never' ;;
    *)
        case $word in
        -W*) choices="-Wall -Werror $(printf -- '-W%s ' $warnings; printf -- '-Wno-%s ' $warnings)" ;;
        -*) choices='--output --format --cpu --syntax --dialect --fill --clock --input-charset
            --string-charset --underscore-locals --listing --listing-format --timing --symbols
            --depfile --check --color --translate --disassemble --origin --entry --explain
            --help --version' ;;
        esac
        ;;
    esac
    COMPREPLY=($(compgen -W "$choices" -- "$word"))
}

complete -o default -F _trias trias
