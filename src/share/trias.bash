# bash completion for trias(1). The options and their values come from the program itself.

_trias_ask() {
    "${COMP_WORDS[0]/#\~/$HOME}" "$@" 2>&1
}

# The values of an option: what --help says of it from column 27 on, less remarks in brackets.
_trias_values() {
    _trias_ask --help | awk -v option=" $1[ ,]" '
        substr($0, 1, 26) ~ /[^ ]/ { is_wanted = substr($0, 1, 26) ~ option }
        is_wanted { words = words " " substr($0, 27) }
        END { gsub(/\([^)]*\)/, "", words); print words }'
}

# trias lists the warnings when it is given a wrong one.
_trias_warnings() {
    local warning
    for warning in $(_trias_ask '-W?' | sed -n 's/.*choose from://p'); do
        echo "-W$warning"
        [[ $warning == all ]] || echo "-Wno-$warning"
    done
}

# Each of these two offers what may follow the text $1 in the caller's $word.
_trias_offer_words() {
    compopt +o default
    mapfile -t COMPREPLY < <(compgen -P "$1" -W "$2" -- "${word#"$1"}")
}

# Left to itself, bash would quote an "@", and miss that a name after $1 is a folder's.
_trias_offer_paths() {
    local path
    compopt +o default
    COMPREPLY=()
    while IFS= read -r path; do
        [[ -d $path ]] && path+=/ && compopt -o nospace
        printf -v path %q "$path"
        COMPREPLY+=("$1$path")
    done < <(compgen -A "$2" -- "${word#"$1"}")
}

_trias() {
    local word=$2 option=$3
    # bash makes "=" a word of its own.
    [[ $option == = ]] && option=${COMP_WORDS[COMP_CWORD-2]}
    [[ $word == @* ]] && option=
    case $option in
    -[msdf] | --cpu | --syntax | --dialect | --format | --listing-format | --color)
        _trias_offer_words '' "$(_trias_values "$option")" ;;
    -t | --timing) _trias_offer_words "${word%"${word##*,}"}" "$(_trias_values -m) all" ;;
    --translate) _trias_offer_words '' "$(_trias_values -s | sed s/auto//)" ;;
    -I | --output-root) compopt +o default -o dirnames ;;
    -D | --clock | --*-charset | --section | --fill | --max-cycles | --console | --origin | \
        --entry | --data | --explain)
        _trias_offer_words '' '' ;;
    *)
        case $word in
        @*) _trias_offer_paths @ file ;;
        -I*) _trias_offer_paths -I directory ;;
        -[msdf]*) _trias_offer_words "${word:0:2}" "$(_trias_values "${word:0:2}")" ;;
        -W*) _trias_offer_words '' "$(_trias_warnings)" ;;
        -*) _trias_offer_words '' "$(_trias_ask --help |
            sed -nE 's/^ +(-., |trias )?(--[a-z-]+).*/\2/p')" ;;
        esac
        ;;
    esac
}

complete -o default -F _trias trias
