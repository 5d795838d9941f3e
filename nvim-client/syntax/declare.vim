if exists('b:current_syntax')
  finish
endif

syntax match declareAttribute "^\s*[^#[:space:]][^[]\{-}\ze:\s"
syntax match declareTemplate "^\s*\a[[:alnum:] _-]*\ze\[" nextgroup=declareActivities
syntax region declareActivities matchgroup=Delimiter start="\[" end="\]" contained oneline
      \ nextgroup=declareConditions skipwhite
syntax match declareConditions "|.*" contained
      \ contains=declareSlot,declareProperty,declareOperator,declareNumber
syntax match declareSlot "|" contained
syntax match declareNumber "[-[:alnum:]_]\@1<!-\?\d\+\%(\.\d\+\)\?\>" contained
syntax match declareProperty "\<[ABT]\.[^[:space:]|<>=!(),]\+" contained
syntax match declareOperator "[<>!=]=\|[<>=]" contained
syntax match declareOperator
      \ "\c[[:space:]|()]\@1<=\%(and\|or\|not\|is\|in\|same\|different\)\ze[[:space:](]" contained
syntax match declareKeyword "^\s*\%(activity\|bind\)\ze\s" nextgroup=declareName skipwhite
syntax match declareName "\S\%(\%(:\s\)\@!.\)*" contained
syntax match declareComment "^\s*#.*" contains=@Spell
syntax match declareDirective +^\s*#\s*@\%(accept\|reject\)\ze\s*["']+ nextgroup=declareRuns
syntax match declareRuns ,\%("[^"]*"\|'[^']*'\|[^#]\)\+, contained

highlight default link declareAttribute Type
highlight default link declareTemplate Function
highlight default link declareActivities Identifier
highlight default link declareConditions String
highlight default link declareSlot Delimiter
highlight default link declareNumber Number
highlight default link declareProperty Type
highlight default link declareOperator Keyword
highlight default link declareKeyword Keyword
highlight default link declareName Identifier
highlight default link declareDirective PreProc
highlight default link declareRuns String
highlight default link declareComment Comment

let b:current_syntax = 'declare'
