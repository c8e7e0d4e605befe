" Vim settings for trias(5): use them with ":set filetype=trias".

if exists("b:did_ftplugin")
  finish
endif
let b:did_ftplugin = 1

setlocal comments=:;;;,:;;,:; commentstring=;\ %s
setlocal formatoptions-=t formatoptions+=croql
setlocal iskeyword=@,48-57,_,.,@-@,?,$

" For gf, [i and [d. What a line defines is in its first column, or has a colon.
setlocal suffixesadd=.asm,.inc
let &l:include = '\c^\%(\k\+:*\)\=\s*[#.]\=include\>'
let &l:define = '^\ze\k\|^\s\+\ze\k\+:'

" For :make. The lines of source under a message are left out.
let &l:errorformat = '%-G%*[ 0-9]|%.%#,%f:%l:%c: %t%*[a-z]: %m'

let b:undo_ftplugin = "setlocal comments< commentstring< formatoptions< iskeyword< suffixesadd<"
let b:undo_ftplugin .= " include< define< errorformat<"
