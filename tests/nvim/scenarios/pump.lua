-- The example with modes, numbers and definitions.
local editor = require('editor')

editor.open('pump.ltlf', vim.fn.readfile(vim.env.PLUGIN .. '/../examples/pump.ltlf'))
editor.status('^Consistent, with %d+ dead ends')

vim.fn.search('^REQ-37')
editor.eventually(function()
  local here = vim.diagnostic.get(0, { lnum = vim.fn.line('.') - 1 })
  assert(vim.iter(here):any(function(diagnostic)
    return diagnostic.code == 'dead-end' and diagnostic.message:find('REQ-33', 1, true)
  end))
end)

vim.fn.search('^@scenario Infuse')
vim.cmd('Ltlf trace')
editor.report('infusing')
vim.cmd.normal('q')

vim.fn.search('^@scenario AirInBolus')
vim.cmd('Ltlf explain')
editor.report('REQ-30')
vim.cmd.normal('q')

vim.fn.search('^@output \\zsmode')
vim.lsp.buf.rename('state')
editor.eventually(function()
  editor.contains(editor.text(), 'REQ-01: state = off')
end)
editor.status('^Consistent, with %d+ dead ends')
