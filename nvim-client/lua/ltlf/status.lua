-- The last `ltlf/status` of each buffer.
local M = {}

---@class ltlf.Member
---@field name string
---@field text string
---@field range lsp.Range
---@field fixed boolean

---@class ltlf.Group
---@field kind string
---@field label string
---@field shared ltlf.Member[]

--- See docs/protocol.md.
---@class ltlf.Status
---@field uri string
---@field version integer
---@field state string
---@field message string
---@field findings ltlf.Result[]?
---@field findingGroups ltlf.Group[]?

---@type table<integer, ltlf.Status>
local statuses = {}

local function announce(buffer)
  vim.api.nvim_exec_autocmds('User', {
    pattern = 'LtlfStatus',
    data = { buffer = buffer },
    modeline = false,
  })
  vim.cmd.redrawstatus({ bang = true })
end

---@param buffer integer
---@return ltlf.Status?
function M.get(buffer)
  return statuses[buffer == 0 and vim.api.nvim_get_current_buf() or buffer]
end

---@param status ltlf.Status
---@param client_id integer
function M.receive(status, client_id)
  -- Not vim.uri_to_bufnr, which would bring a wiped buffer back.
  local client = vim.lsp.get_client_by_id(client_id)
  for buffer in pairs(client and client.attached_buffers or {}) do
    if vim.uri_from_bufnr(buffer) == status.uri then
      statuses[buffer] = status
      announce(buffer)
    end
  end
end

-- A verdict must not outlive the server that would keep it true.
vim.api.nvim_create_autocmd('LspDetach', {
  group = vim.api.nvim_create_augroup('ltlf.status', {}),
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == 'ltlf' then
      statuses[event.buf] = nil
      vim.schedule(function()
        announce(event.buf)
      end)
    end
  end,
})

return M
