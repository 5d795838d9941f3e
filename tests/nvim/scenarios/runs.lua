-- An accepted run marks the rule that it violates, is opened from its path, and is watched.
local editor = require('editor')

vim.fn.writefile({ 'fire,open', '1,0', '0,0' }, 'drill.csv')
editor.open('door.ltlf', { 'Escape: G(fire -> F[0..1] open)', '@accept "drill.csv" --ongoing' })
editor.status('^Consistent, with 1 failed run check')
editor.equal(#editor.members('violated'), 1)
editor.equal(vim.fn.synIDattr(vim.fn.synID(2, 1, 1), 'name'), 'ltlfDirective')
editor.equal(vim.fn.synIDattr(vim.fn.synID(2, 24, 1), 'name'), 'ltlfRuns')

vim.fn.cursor(2, 1)
vim.cmd('Ltlf explain')
editor.report('drill.csv must conform, but violates Escape')
vim.cmd.normal('q')

vim.fn.writefile({ 'fire,open', '1,0', '0,1' }, 'drill.csv')
editor.status('^Consistent$')
editor.equal(editor.members('violated'), {})

vim.fn.cursor(2, 11)
vim.lsp.buf.definition()
editor.eventually(function()
  editor.equal(vim.fn.expand('%:t'), 'drill.csv')
end)
