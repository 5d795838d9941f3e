local editor = require('editor')

local function open(name, bytes)
  local file = assert(io.open(name, 'wb'))
  file:write(bytes)
  file:close()
  vim.cmd.edit(name)
end

local function saved()
  vim.cmd.write()
  return assert(io.open(vim.fn.expand('%'), 'rb')):read('*a')
end

local function rename()
  editor.status('^Inconsistent: 1 conflict')
  vim.fn.cursor(1, 6)
  vim.lsp.buf.rename('door')
  editor.eventually(function()
    editor.contains(editor.text(), '!door')
  end)
end

for name, ends in pairs({ cr = { '\r', '\r' }, crlf = { '\r\n', '\r\n' }, both = { '\r\n', '\n' } }) do
  local text = ('A: G p%sB: F !p%s'):format(unpack(ends))
  open(name .. '.ltlf', text)
  editor.equal({ #editor.lines(), vim.bo.modified }, { 2, false })
  rename()
  editor.equal(saved(), (text:gsub('p', 'door')))
  vim.cmd.edit()
  editor.equal(#editor.lines(), 2)
  editor.status('^Inconsistent: 1 conflict')
end

-- Neovim cannot show a mixture with a lone carriage return as lines, so the server is kept away.
open('mixed.ltlf', 'A: G p\rB: F !p\nC: F p\n')
editor.status('^Not checked: ^M inside line 1')
editor.equal(vim.lsp.get_clients({ bufnr = 0 }), {})
vim.cmd([[%s/\r/\r/g]])
rename()
editor.equal(saved(), 'A: G door\nB: F !door\nC: F door\n')

-- The same goes for one that is pasted in.
vim.fn.setline(2, 'B: F !door\rD: F x')
editor.status('^Not checked: ^M inside line 2')
editor.equal(vim.diagnostic.get(0), {})
vim.fn.setline(2, 'B: F door')
editor.status('^Consistent')
