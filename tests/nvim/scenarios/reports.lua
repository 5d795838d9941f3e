local editor = require('editor')

editor.open('shared.ltlf', { 'Never: G !alarm', 'Now: alarm', 'Next: X alarm' })
editor.status('^Inconsistent: all 2 conflicts')
vim.cmd('Ltlf explain 3')
editor.equal(editor.messages, { 'ltlf: there is no conflict 3' })

-- Never is in both conflicts, so the user is asked.
vim.fn.cursor(1, 8)
editor.choose(function()
  vim.cmd('Ltlf explain')
end, 'Conflict 2')
editor.report('Conflict 2')

-- The next report reuses the split.
vim.cmd.wincmd('p')
editor.open('orders.decl', { 'Init[Ship Goods]', 'Precedence[Pay, Ship Goods]' })
editor.status('^Inconsistent: 1 conflict')
vim.cmd('Ltlf explain')
editor.report('Ship Goods')
vim.cmd.normal('q')

editor.open('ring.ltlf', { 'G(ring -> X answer)' })
editor.status('^Consistent')
vim.cmd('Ltlf trace')
editor.report('answer')
vim.cmd.normal('q')

-- More of a report does not reopen its split, but a restarted server may use the same id again.
local function windows_after(report)
  require('ltlf.report').show(vim.tbl_extend('keep', report, { title = '', text = '', sections = {} }))
  return #vim.api.nvim_list_wins()
end
editor.equal(windows_after({ id = 1, pending = true }), 2)
vim.cmd.normal('q')
editor.equal(windows_after({ id = 1 }), 1)
editor.equal(windows_after({ id = 1 }), 2)
