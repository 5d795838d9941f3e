" The default dialect. The server's semantic tokens correct this for the others.
if exists('b:current_syntax')
  finish
endif

" Atoms may hold dots, so `F.x` is one word.
syntax iskeyword @,48-57,_,192-255,.

syntax match ltlfOperator "\\/\|/\\\|[-+*/<>!~&|^=≠≤≥¬∧∨∩∪⊕→⇒⟶⟹↔⇔⟷⟺]"
syntax keyword ltlfOperator xor
syntax match ltlfCall "\<\k\+\ze("
syntax match ltlfTemporal "\<\%([FGX]\+\|WX\|wX\|WY\|[NUWRMVSTYZOH]\)\>\|<>\|\[\]\|[○◯◇◊⋄♢□◻Ⓧ]"
      \ nextgroup=ltlfBounds
syntax match ltlfBounds "\[[^][]\+\]" contained
syntax match ltlfNumber "\<\d\+\%(\.\d\+\|\.\.\d*\)\?\>"
syntax match ltlfConstant "\<last\>\|[⊤⊥]"
syntax match ltlfConstant "\c\<\%(true\|false\)\>"
syntax match ltlfTemplate "\<\%([FGX]\+\>\|W[XY]\>\)\@!\u\l\k*\%(-\k\+\)*\ze("
syntax match ltlfLabel "\%(\k\|-\)\@1<!\k\+\%(-\k\+\)*\s*:=\?"
syntax match ltlfDirective "@\%(off\|fixed\|scenario\|assert\|const\|define\|function\)\>"
syntax match ltlfDirective "@\%(accept\|reject\)\>" nextgroup=ltlfRuns skipwhite
syntax match ltlfRuns ,\%("[^"]*"\|'[^']*'\|\%(/[/*]\)\@![^#;]\)\+, contained
syntax match ltlfDirective "@dialect\>" nextgroup=ltlfDialect skipwhite
syntax match ltlfDialect "\k\+" contained

" The colon of a declaration or a quantifier makes no label.
syntax region ltlfDeclaration matchgroup=ltlfDirective start="@\%(input\|output\|var\)\>"
      \ matchgroup=NONE end=";\|$" contains=ltlfType,ltlfNumber,ltlfQuoted,ltlfComment transparent
syntax match ltlfType "\%(:\s*\)\@20<=\<\%(bool\|int\|real\)\>" contained
syntax region ltlfQuantifier matchgroup=ltlfKeyword
      \ start="\<\%(forall\|exists\)\ze\s\+\k\+\%(\s*,\s*\k\+\)*\s\+in\>"
      \ matchgroup=NONE end=":\|$" contains=ltlfIn,ltlfNumber,ltlfComment transparent
syntax keyword ltlfIn in contained

" These words are atoms too, wherever what follows them does not fit.
syntax match ltlfKeyword "\<in\ze\%(\s*{\|\s\+\u\k\k\)"
syntax match ltlfKeyword "\<if\ze\s.*\<then\>\|\<then\ze\s.*\<else\>\|\<else\ze\s\+\%(\k\|[-(]\)"

syntax region ltlfQuoted start=+"+ end=+"+ oneline
syntax region ltlfQuoted start=+'+ end=+'+ oneline
syntax match ltlfQuoted "[“”„][^“”]*[“”]\|[‘’][^’]*’"
syntax match ltlfComment "\%(#\|//\).*" contains=@Spell
syntax region ltlfComment start="/\*" end="\*/" contains=@Spell
syntax sync minlines=200

highlight default link ltlfOperator Operator
highlight default link ltlfTemporal Keyword
highlight default link ltlfBounds Number
highlight default link ltlfNumber Number
highlight default link ltlfKeyword Keyword
highlight default link ltlfIn Keyword
highlight default link ltlfType Type
highlight default link ltlfCall Function
highlight default link ltlfConstant Boolean
highlight default link ltlfTemplate Function
highlight default link ltlfLabel Type
highlight default link ltlfDirective PreProc
highlight default link ltlfDialect Constant
highlight default link ltlfRuns String
highlight default link ltlfQuoted String
highlight default link ltlfComment Comment

let b:current_syntax = 'ltlf'
