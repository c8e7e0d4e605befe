" Vim syntax for trias(5): use it with ":set filetype=trias".
" As in trias itself, a word means what its position says, so there is no list of mnemonics.

if exists("b:current_syntax")
  finish
endif

syntax case ignore
syntax iskeyword @,48-57,_,.,@-@,?,$

syntax keyword triasRegister a b c d e f h l i r m af bc de hl sp ix iy psw mb nz z nc po pe p
syntax keyword triasRegister ixh ixl iyh iyl hx lx hy ly xh xl yh yl
syntax keyword triasRegister xix yiy ahl dehl xp yp zp pp x xy
syntax keyword triasRegister .a .b .c .d .e .f .h .l .i .r .af .bc .de .hl .sp .ix .iy
syntax keyword triasRegister .ixh .ixl .iyh .iyl
syntax match triasFunction /\<\%(\%(min\|max\)\=cycles\|[mun]s\|d\=peek\)\ze\s*(/
syntax match triasFunction /\<\%(bank\|defined\|sizeof\|strlen\)\ze\s*(/
syntax match triasNumber /\<\d\k*\|[$#]\x\+\>\|%[01]\+\>/
syntax match triasString /"\%([^"\\]\|\\.\)*"\|\%(af\)\@2<!'[^']*'/
syntax match triasComment /;.*/ contains=@Spell

syntax match triasOperation /#\=\k\+\|:\==\|#/ contained
syntax match triasIndent /^\s\+/ nextgroup=triasOperation,triasIndentedLabel
syntax match triasLabel /^\k\+\%(:=\@!\)*/ nextgroup=triasOperation skipwhite
syntax match triasIndentedLabel /\k\+\%(\%(:=\@!\)\+\|\ze\s*:\==\|\ze\s\+\.\=equ\>\)/ contained nextgroup=triasOperation skipwhite
" In the first column, a word is an operation if it has a # or what follows can only be an operand.
syntax match triasOperation /^#\k\+\|^\k\+\ze\s\+\%([0-9$"'([]\|\k\+\s*,\)/
" A colon after a question mark belongs to a choice.
syntax match triasSeparator /\%(\s?.*\)\@<!\s\zs[:\\]\ze\s/ nextgroup=triasOperation skipwhite

highlight default link triasRegister Type
highlight default link triasFunction Function
highlight default link triasNumber Number
highlight default link triasString String
highlight default link triasComment Comment
highlight default link triasOperation Statement
highlight default link triasLabel Identifier
highlight default link triasIndentedLabel Identifier

let b:current_syntax = "trias"
