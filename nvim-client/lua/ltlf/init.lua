-- The public Lua interface. Every other module is private.
local M = {}

--- The state of the check in one line, such as "2 conflicts"; empty in other buffers.
---@param buffer? integer the current one by default
---@return string
function M.status(buffer)
  local status = require('ltlf.status').get(buffer or 0)
  return status and status.message or require('ltlf.line_ends').complaint(buffer or 0) or ''
end

return M
