-- A dead end is marked, listed, explained and mended; a scenario and an assertion are looked into.
local editor = require('editor')

editor.open('valve.ltlf', {
  '@input heat, leak',
  'Open: G(heat -> valve)',
  'Shut: G(leak -> !valve)',
  '@scenario Cools: F valve',
  '@assert Dry: G !leak',
})
editor.status('^Consistent, with 1 dead end and 1 failed check$')
editor.equal(#editor.members('dead-end'), 2)
editor.equal(editor.listed('Ltlf deadend'), { { 2, 1 }, { 3, 1 } })
editor.equal(editor.listed('Ltlf conflict 1'), { { 2, 1 }, { 3, 1 } })
editor.equal(editor.listed('Ltlf scenario'), { { 4, 11 }, { 5, 9 } })

for line, expected in pairs({
  [2] = { 'Ltlf explain', 'Dead end 1: Open and Shut clash' },
  [4] = { 'Ltlf trace', 'The scenario Cools is possible' },
  [5] = { 'Ltlf explain', 'The assertion Dry is refuted' },
}) do
  vim.fn.cursor(line, 1)
  vim.cmd(expected[1])
  editor.report(expected[2])
  vim.cmd.normal('q')
end

vim.fn.cursor(2, 1)
editor.eventually(function()
  editor.choose(vim.lsp.buf.code_action, 'Let Shut win')
end)
editor.status('^Consistent, with 1 failed check.*; realizable$')
editor.equal(editor.members('dead-end'), {})
