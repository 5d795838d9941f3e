-- File types, comments and highlighting, which need no server.
local editor = require('editor')

vim.lsp.enable('ltlf', false)

for name, filetype in pairs({
  ['a.ltlf'] = 'ltlf',
  ['a.ltl'] = 'ltlf',
  ['a.pltl'] = 'ltlf',
  ['a.ltlfconj'] = 'ltlf',
  ['a.mltl'] = 'ltlf',
  ['a.decl'] = 'declare',
}) do
  editor.open(name, { 'a' })
  editor.equal(vim.bo.filetype, filetype)
  vim.cmd.normal('gcc')
  editor.equal(editor.lines(), { '# a' })
end
editor.open('sgml.decl', { '<!SGML "ISO 8879:1986"' })
editor.equal(vim.bo.filetype, 'sgmldecl')

--- Takes a line with each token written as <<Group token>>.
local function highlighted(filetype, expected)
  vim.cmd.enew()
  vim.bo.filetype = filetype
  local line = expected:gsub('<<%a+ (.-)>>', '%1')
  vim.fn.setline(1, line)
  local actual, open = '', ''
  for column = 1, #line + 1 do
    local group = vim.fn.synIDattr(vim.fn.synID(1, column, 1), 'name'):gsub('^' .. filetype, '')
    if group ~= open then
      actual = actual .. (open ~= '' and '>>' or '') .. (group ~= '' and '<<' .. group .. ' ' or '')
      open = group
    end
    actual = actual .. line:sub(column, column)
  end
  editor.equal(actual, expected)
end

highlighted('ltlf', '<<Directive @off>> <<Label R-1.2:>> <<Temporal G>>(a <<Operator →>> Full)')
highlighted('ltlf', '<<Temporal F>><<Bounds [1:3]>> F1 <<Temporal U>> G.x <<Operator xor>> last_x')
highlighted('ltlf', '<<Temporal X>><<Bounds [!]>> <<Constant TRUE>> <<Operator /\\>> <<Number 1>>')
highlighted('ltlf', '<<Template Init>>(<<Quoted "a # b">>) <<Comment // G a>>')
highlighted('ltlf', '<<Directive @input>> start, p: <<Type real>> <<Comment # kPa>>')
highlighted('ltlf', '<<Directive @var>> level: <<Number 0..100>>')
highlighted('ltlf', '<<Directive @scenario>> <<Label Can:>> <<Call rose>>(p <<Operator <=>> <<Number 3.5>>)')
highlighted('ltlf', '<<Keyword forall>> r <<In in>> Robots: m <<Keyword in>> {a}')
highlighted('ltlf', '<<Temporal F>><<Bounds [0..DELAY]>> in <<Temporal U>> forall <<Operator &>> if')
highlighted('declare', '<<Keyword activity>> <<Name ER Triage>>')
highlighted('declare', '<<Keyword bind>> <<Name ER Triage>>: org:group')
highlighted(
  'declare',
  '<<Template Chain Response>><<Delimiter [>><<Activities a, b>><<Delimiter ]>> <<Slot ||>>'
)
highlighted(
  'declare',
  '<<Template Init>><<Delimiter [>><<Activities a>><<Delimiter ]>> <<Slot |>><<Property A.kg>>'
    .. '<<Operator <>><<Number 9>><<Conditions  >><<Operator OR>><<Conditions  in-house>>'
)
highlighted('declare', '<<Comment # Init[a]>>')
