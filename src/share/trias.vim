" Vim syntax for trias(5): use it with ":set filetype=trias".
" As in trias itself, a word means what its position says, so there is no list of mnemonics.

if exists("b:current_syntax")
  finish
endif

syntax case ignore
syntax iskeyword @,48-57,_,.,@-@,?,$

syntax keyword triasRegister a b c d e h l i r m af bc de hl sp ix iy ixh ixl iyh iyl psw mb
syntax keyword triasRegister .a .b .c .d .e .f .h .l .i .r .af .bc .de .hl .sp .ix .iy
syntax keyword triasRegister .ixh .ixl .iyh .iyl nz z nc po pe p
syntax match triasFunction /\<\%(\%(min\|max\)\=cycles\|[mun]s\|bank\|defined\|d\=peek\)\ze\s*(/
syntax match triasNumber /\<\d\k*\|[$#]\x\+\>\|%[01]\+\>/
syntax match triasString /"\%([^"\\]\|\\.\)*"\|\%(af\)\@2<!'[^']*'/
syntax match triasComment /;.*/ contains=@Spell

syntax match triasOperation /#\=\k\+/ contained
syntax match triasIndent /^\s\+/ nextgroup=triasOperation,triasIndentedLabel
syntax match triasLabel /^\k\+:*/ nextgroup=triasOperation skipwhite
syntax match triasIndentedLabel /\k\+:\+/ contained nextgroup=triasOperation skipwhite

highlight default link triasRegister Type
highlight default link triasFunction Function
highlight default link triasNumber Number
highlight default link triasString String
highlight default link triasComment Comment
highlight default link triasOperation Statement
highlight default link triasLabel Identifier
highlight default link triasIndentedLabel Identifier

let b:current_syntax = "trias"
