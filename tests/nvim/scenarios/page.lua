local editor = require('editor')

local opened
vim.ui.open = function(file)
  opened = file
  return {}
end

editor.open('my fan.ltlf', {
  '@input hot',
  '@output lamp',
  '# Say <b>hot</b> & *why*.',
  '__Lamp__: G(hot -> lamp)',
})
editor.status('^Consistent')
vim.cmd('Ltlf report')
editor.eventually(function()
  assert(opened)
end)
editor.equal(vim.fs.basename(opened), 'my_fan.ltlf.html')
local html = table.concat(vim.fn.readfile(opened), '\n')
editor.contains(html, '<code>lamp</code> is never forbidden')
editor.contains(html, 'Say &lt;b&gt;hot&lt;/b&gt; &amp; *why*.')

vim.fn.cursor(2, 10)
vim.lsp.buf.hover()
editor.eventually(function()
  local shown = vim.api.nvim_win_get_buf(vim.b.lsp_floating_preview)
  local text = table.concat(vim.api.nvim_buf_get_lines(shown, 0, -1, false), '\n')
  editor.contains(text, 'Lamp')
  editor.contains(text, 'Forbidden by no rule.')
  editor.contains(text, 'Left free: it is never forbidden')
end)

-- With no browser, as over SSH, the user still learns where the page is.
vim.ui.open = function()
  return nil, 'no handler found'
end
vim.cmd('Ltlf report')
editor.eventually(function()
  editor.contains(editor.messages[2], '.html until Neovim exits, but could not be opened: no handler')
end)
