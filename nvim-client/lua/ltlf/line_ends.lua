-- In LSP a carriage return ends a line, but Neovim may hold one inside a line. The two then count
-- lines differently, and an edit from the server would land in the wrong place.
local M = {}

local watched = {} ---@type table<integer, true>
--- For each buffer that is kept from its server: the line at fault, and that server's client.
---@type table<integer, { line: integer, client: integer? }>
local withheld = {}

--- The first line, from 1, with a carriage return before its end.
local function line_at_fault(buffer, first, last)
  -- At a line's end it does no harm if a line feed follows: the two are one line end.
  local pattern = vim.bo[buffer].fileformat == 'unix' and '\r.' or '\r'
  for index, line in ipairs(vim.api.nvim_buf_get_lines(buffer, first, last, false)) do
    if line:find(pattern) then
      return first + index
    end
  end
end

--- A file whose lines all end in a carriage return is read as `:edit ++ff=mac` would.
local function split_lines(buffer)
  local options = vim.bo[buffer]
  if vim.api.nvim_buf_line_count(buffer) > 1 or options.endofline or options.modified then
    return
  end
  local text = vim.api.nvim_buf_get_lines(buffer, 0, 1, true)[1]
  if not text:find('\r', 1, true) then
    return
  end
  local kept = { fileformat = 'mac', endofline = vim.endswith(text, '\r') }
  for name, value in pairs({ undolevels = -1, modifiable = true, readonly = false }) do
    kept[name], options[name] = options[name], value
  end
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, vim.split(text:gsub('\r$', ''), '\r'))
  for name, value in pairs(kept) do
    options[name] = value
  end
  options.modified = false
end

--- Takes the buffer from its server while a line is at fault, and gives it back afterwards.
local function review(buffer)
  if not vim.api.nvim_buf_is_loaded(buffer) then
    return
  end
  local line, before = line_at_fault(buffer, 0, -1), withheld[buffer]
  local client = require('ltlf.server').client(buffer)
  local id = client and client.id or (before or {}).client
  withheld[buffer] = line and { line = line, client = id }
  if line and client then
    vim.lsp.buf_detach_client(buffer, client.id)
    vim.notify('ltlf: ' .. M.complaint(buffer), vim.log.levels.WARN)
  elseif before and id and not line then
    vim.lsp.buf_attach_client(buffer, id)
  end
end

---@param buffer integer
---@return string?
function M.complaint(buffer)
  local found = withheld[buffer == 0 and vim.api.nvim_get_current_buf() or buffer]
  return found and ([[Not checked: ^M inside line %d. Try :%%s/\r/\r/g]]):format(found.line)
end

---@param buffer integer
function M.watch(buffer)
  split_lines(buffer)
  if watched[buffer] then
    return
  end
  watched[buffer] = true
  local review_soon = vim.schedule_wrap(function()
    review(buffer)
  end)
  vim.api.nvim_create_autocmd('LspAttach', {
    group = vim.api.nvim_create_augroup('ltlf.line_ends.' .. buffer, {}),
    buffer = buffer,
    callback = review_soon,
  })
  vim.api.nvim_buf_attach(buffer, false, {
    on_lines = function(_, _, _, first, _, last)
      if withheld[buffer] or line_at_fault(buffer, first, last) then
        review_soon()
      end
    end,
    on_reload = review_soon,
    on_detach = function()
      watched[buffer], withheld[buffer] = nil, nil
    end,
  })
end

return M
