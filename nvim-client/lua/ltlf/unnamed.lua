-- A buffer with no name has no URI of its own, so it is lent a name until it is written.
local M = {}

---@param buffer integer
function M.name(buffer)
  if vim.api.nvim_buf_get_name(buffer) ~= '' then
    return
  end
  -- With the process in it, so that two Neovims do not want the same swap file.
  local lent = ('untitled://%d/buffer-%d'):format(vim.fn.getpid(), buffer)
  vim.api.nvim_buf_set_name(buffer, lent)

  local group = vim.api.nvim_create_augroup('ltlf.unnamed.' .. buffer, {})
  local function on(event, callback)
    local options = { group = group, buffer = buffer, nested = true, callback = callback }
    vim.api.nvim_create_autocmd(event, options)
  end

  -- The server must close the text under its old name, and open it under the new one.
  local client
  on('BufFilePre', function()
    client = require('ltlf.server').client(buffer)
    if client then
      vim.lsp.buf_detach_client(buffer, client.id)
    end
  end)
  on('BufFilePost', function()
    vim.api.nvim_del_augroup_by_id(group)
    if client then
      vim.lsp.buf_attach_client(buffer, client.id)
    end
  end)

  -- `:write NAME` would keep the lent name. It takes NAME, as a buffer with no name does.
  on('BufWriteCmd', function(event)
    if event.file == lent then
      vim.notify('E32: No file name', vim.log.levels.ERROR)
    else
      vim.cmd.saveas({ vim.fn.fnameescape(event.file), bang = vim.v.cmdbang == 1 })
    end
  end)
end

return M
