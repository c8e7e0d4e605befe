# bash completion for trias(1). The options and their values come from the program itself.

# The values of an option such as --cpu=, which trias lists when it is given a wrong one.
_trias_values() {
    "${COMP_WORDS[0]/#\~/$HOME}" "$1?" 2>&1 |
        sed -nE '1{s/,//g; s/ and / /; s/.*; (choose from:|there are) //p;}'
}

_trias() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]} choices= warning
    # bash makes "=" a word of its own.
    [[ $word == = ]] && word=
    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD-2]}
    case $previous in
    -t | --timing) choices="$(_trias_values -m) all" ;;
    -[msdf]) choices=$(_trias_values "$previous") ;;
    --cpu | --syntax | --dialect | --format | --listing-format | --translate | --color)
        choices=$(_trias_values "$previous=") ;;
    *)
        case $word in
        -W*)
            for warning in $(_trias_values -W); do
                choices+=" -W$warning"
                [[ $warning == all ]] || choices+=" -Wno-$warning"
            done ;;
        -*) choices=$("${COMP_WORDS[0]/#\~/$HOME}" --help 2>/dev/null |
            sed -nE 's/^ +(-., |trias )?(--[a-z-]+).*/\2/p') ;;
        esac
        ;;
    esac
    COMPREPLY=($(compgen -W "$choices" -- "$word"))
}

complete -o default -F _trias trias
