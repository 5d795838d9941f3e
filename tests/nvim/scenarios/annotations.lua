-- Hints and lenses follow each check, with none of the functions that Neovim 0.13 removes.
local editor = require('editor')

editor.open('hints.ltlf', { 'A: G p', 'B: F !p', 'C: F q' })
editor.status('^Inconsistent: 1 conflict')

--- The virtual text on the screen's lines, from the namespaces whose names start so.
local function drawn(prefix)
  vim.api.nvim__redraw({ valid = false, flush = true })
  local found = {}
  for name, namespace in pairs(vim.api.nvim_get_namespaces()) do
    if vim.startswith(name, prefix) then
      for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true })) do
        local chunks = vim.tbl_map(function(chunk)
          return chunk[1]
        end, mark[4].virt_text)
        found[mark[2] + 1] = vim.trim(table.concat(chunks))
      end
    end
  end
  return found
end

local function shows(hints, lens)
  editor.eventually(function()
    editor.equal(drawn('nvim.lsp.inlayhint'), hints)
    editor.contains(drawn('nvim.lsp.codelens')[1], lens)
  end)
end

shows({ 'conflict 1', 'conflict 1' }, 'Inconsistent: 1 conflict')
vim.fn.setline(3, 'C: X !p')
shows({ 'conflict 1', 'conflict 1' }, 'Edited')

-- Neovim has drawn this version of the text, and a redraw comes before the new hints do.
local refresh = vim.lsp.handlers['workspace/inlayHint/refresh']
vim.lsp.handlers['workspace/inlayHint/refresh'] = function(...)
  local answer = refresh(...)
  drawn('nvim.lsp.inlayhint')
  return answer
end
vim.cmd.write()
shows({ 'conflicts 1, 2', 'conflict 1', 'conflict 2' }, 'all 2 conflicts')
