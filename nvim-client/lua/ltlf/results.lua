-- The findings of a status, of whatever kind, as places in a buffer.
local M = {}

---@class ltlf.Result
---@field kind string
---@field number integer
---@field label string such as "Conflict 1"
---@field message string
---@field members ltlf.Member[]
---@field related ltlf.Member[] such as the way to a dead end
---@field range lsp.Range? of a scenario or an assertion itself

--- Errors come first.
---@param status ltlf.Status?
---@param kinds string[]? all by default
---@return ltlf.Result[]
function M.of(status, kinds)
  local errors, others = {}, {}
  for _, found in ipairs(status and status.findings or {}) do
    if not kinds or vim.list_contains(kinds, found.kind) then
      found.range = found.range ~= vim.NIL and found.range or nil
      table.insert(found.severity == 'error' and not found.range and errors or others, found)
    end
  end
  return vim.list_extend(errors, others)
end

---@return boolean
local function before(a, b)
  return a.line < b.line or (a.line == b.line and a.character < b.character)
end

--- Those with a place at the position or, failing that, on its line.
---@param results ltlf.Result[]
---@param position lsp.Position
---@return ltlf.Result[]
function M.at(results, position)
  local function having(test)
    return vim.tbl_filter(function(result)
      -- A scenario's or an assertion's place is its own line, not those of its members.
      return vim.iter(result.range and { result } or result.members):any(function(place)
        return test(place.range)
      end)
    end, results)
  end

  local exact = having(function(range)
    return not before(position, range.start) and before(position, range['end'])
  end)
  return #exact > 0 and exact
    or having(function(range)
      return range.start.line <= position.line and position.line <= range['end'].line
    end)
end

--- Puts their places in the window's location list and opens it.
---@param window integer
---@param results ltlf.Result[]
---@param groups ltlf.Group[] What each group shares is listed first.
---@param encoding string
function M.list(window, results, groups, encoding)
  local buffer = vim.api.nvim_win_get_buf(window)
  local function column(position)
    local line = vim.api.nvim_buf_get_lines(buffer, position.line, position.line + 1, false)[1]
    return vim.str_byteindex(line or '', encoding, position.character, false) + 1
  end

  local items = {}
  local function add(range, text)
    table.insert(items, {
      bufnr = buffer,
      lnum = range.start.line + 1,
      col = column(range.start),
      end_lnum = range['end'].line + 1,
      end_col = column(range['end']),
      text = text,
    })
  end
  local function add_members(lead, members)
    for _, member in ipairs(members) do
      add(member.range, ('%s, %s: %s'):format(lead, member.name, member.text))
    end
  end

  for _, group in ipairs(groups) do
    if group.kind == results[1].kind then
      add_members('Shared by ' .. group.label, group.shared)
    end
  end
  for _, result in ipairs(results) do
    if result.range then
      add(result.range, result.message)
    end
    add_members(result.label, result.members)
    add_members(result.label .. ', on the way', result.related)
  end
  local title = #results == 1 and results[1].message or require('ltlf').status(buffer)
  vim.fn.setloclist(window, {}, ' ', { title = title, items = items })
  vim.api.nvim_set_current_win(window)
  vim.cmd.lopen({ count = math.min(#items, 10) })
end

return M
