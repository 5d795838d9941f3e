local editor = require('editor')

vim.lsp.config('ltlf', { settings = { ltlf = { maxCores = 1 } } })
editor.open('two.ltlf', { 'F "é" & G !"é"', 'On: b', 'Off: !b' })
editor.status('^Inconsistent: 1 conflict')
vim.cmd('Ltlf more')
editor.status('^Inconsistent: all 2 conflicts')
editor.equal(vim.fn.getcompletion('Ltlf ex', 'cmdline'), { 'explain' })
editor.equal(vim.fn.getcompletion('Ltlf conflict ', 'cmdline'), { '1', '2' })

vim.fn.cursor(1, 1)
editor.equal(editor.listed('Ltlf conflict'), { { 1, 1 }, { 1, 10 } })
editor.equal(#editor.listed('Ltlf conflict 2'), 2)

-- The cursor lights up the partners, and hints number the conflicts.
vim.fn.cursor(3, 6)
vim.api.nvim_exec_autocmds('CursorHold', { buffer = 0 })
editor.eventually(function()
  local references = vim.api.nvim_get_namespaces()['nvim.lsp.references']
  editor.equal(#vim.api.nvim_buf_get_extmarks(0, references, 0, -1, {}), 2)
  editor.equal(#vim.lsp.inlay_hint.get({ bufnr = 0 }), 4)
end)

-- Away from every conflict all are listed, where an unsaved edit has moved them.
vim.fn.append(0, '# draft')
editor.status('^Edited')
vim.fn.cursor(1, 1)
editor.equal(#editor.listed('Ltlf conflict'), 4)
vim.fn.cursor(2, 1)
editor.equal(editor.listed('Ltlf conflict'), { { 2, 1 }, { 2, 10 } })

for _, place in ipairs({ { 2, 10 }, { 4, 6 } }) do
  local before = editor.text()
  vim.fn.cursor(place)
  vim.cmd('Ltlf disable')
  editor.eventually(function()
    assert(editor.text() ~= before, 'nothing was disabled')
  end)
end
editor.equal(editor.lines(), { '# draft', 'F "é" & @off G !"é"', 'On: b', '@off Off: !b' })
vim.cmd('Ltlf check')
editor.status('^Consistent')

for command, message in pairs({
  ['Ltlf'] = 'expected one of check, conflict',
  ['Ltlf check 1'] = 'unexpected "1"',
  ['Ltlf explain'] = 'no conflicts to show (Consistent',
  ['enew | Ltlf stop'] = 'no server is attached',
}) do
  vim.cmd.buffer('two.ltlf')
  vim.cmd(command)
  editor.contains(editor.messages[#editor.messages], message)
end
