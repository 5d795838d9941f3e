-- Buffers with no name are kept apart, are checked as they change, and can be saved.
local editor = require('editor')

local function new(lines)
  vim.cmd.enew()
  vim.bo.filetype = 'ltlf'
  editor.status('.')
  vim.fn.setline(1, lines)
  return vim.api.nvim_get_current_buf()
end

local clashing = new({ 'A: G p', 'B: F !p' })
editor.status('^Inconsistent: 1 conflict')
new({ 'F q' })
editor.status('^Consistent')
editor.equal(editor.members(), {})

vim.cmd.buffer(clashing)
editor.status('^Inconsistent: 1 conflict')
editor.equal(#editor.members(), 2)
vim.fn.cursor(1, 6)
vim.lsp.buf.rename('door')
editor.eventually(function()
  editor.equal(editor.lines(), { 'A: G door', 'B: F !door' })
end)

vim.cmd.write()
editor.equal({ editor.messages, vim.bo.modified }, { { 'E32: No file name' }, true })
vim.fn.writefile({ 'precious' }, 'taken.ltlf')
editor.equal(pcall(vim.cmd.write, 'taken.ltlf'), false)
editor.equal(vim.fn.readfile('taken.ltlf'), { 'precious' })

vim.cmd([[write my\ door.ltlf]])
editor.equal({ vim.fn.expand('%'), vim.bo.modified }, { 'my door.ltlf', false })
editor.status('^Inconsistent: 1 conflict')
vim.fn.setline(2, 'B: F door')
vim.cmd.write()
editor.status('^Consistent')
editor.equal(vim.fn.readfile('my door.ltlf'), editor.lines())

new({ 'G r', 'F !r' })
vim.cmd.saveas('other.ltlf')
editor.equal(vim.fn.readfile('other.ltlf'), editor.lines())
editor.status('^Inconsistent: 1 conflict')
