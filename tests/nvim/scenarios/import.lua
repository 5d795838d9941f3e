-- With no specification open, so no server is running yet.
local editor = require('editor')

local function requirement(id, formula)
  return { reqid = id, fulltext = id, semantics = { component_name = 'pump', ftExpanded = formula } }
end

local export = { requirement('On', '(LAST V on)'), requirement('Off', '(LAST V (! on))') }
vim.fn.writefile({ vim.json.encode(export) }, 'my pump.json')
vim.cmd('Ltlf import missing.json')
editor.eventually(function()
  editor.contains(editor.messages[1], 'Cannot read')
end)

vim.cmd([[Ltlf import my\ pump.json]])
editor.status('^Inconsistent: 1 conflict')
editor.equal(vim.fn.expand('%:t'), 'my pump.ltlf')
editor.equal(#vim.lsp.get_clients(), 1)
