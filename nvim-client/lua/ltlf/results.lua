-- Conflicts, dead ends, scenarios, assertions and lints as places in a buffer.
local M = {}

---@alias ltlf.Kind 'conflicts'|'deadEnds'|'checks'|'lints' the field of the status that lists it

---@class ltlf.Result
---@field kind ltlf.Kind
---@field number integer
---@field name string such as "Conflict 1"
---@field members ltlf.Member[]
---@field message string?
---@field range lsp.Range? of a scenario or an assertion itself
---@field explain string the server's command

local KINDS = {
  conflicts = { name = 'Conflict', explain = 'ltlf.explain' },
  deadEnds = { name = 'Dead end', explain = 'ltlf.explainDeadEnd' },
  checks = { explain = 'ltlf.explainCheck' },
  lints = { name = 'Warning', explain = 'ltlf.explainLint' },
}

---@param status ltlf.Status?
---@param kinds ltlf.Kind[]
---@return ltlf.Result[]
function M.of(status, kinds)
  local results = {}
  for _, kind in ipairs(kinds) do
    for _, found in ipairs(status and status[kind] or {}) do
      local name = found.name or ('%s %d'):format(KINDS[kind].name, found.number)
      local added = { kind = kind, name = name, explain = KINDS[kind].explain }
      table.insert(results, vim.tbl_extend('force', found, added))
    end
  end
  return results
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

--- "Conflict 1: Ack, Quiet", or the server's sentence.
---@param result ltlf.Result
---@return string
function M.title(result)
  local names = vim.tbl_map(function(member)
    return member.name
  end, result.members)
  return result.message or ('%s: %s'):format(result.name, table.concat(names, ', '))
end

--- Puts their places in the window's location list and opens it.
---@param window integer
---@param results ltlf.Result[]
---@param groups ltlf.Group[] of conflicts. What each group shares is listed first.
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
    add_members(('Shared by %d conflicts'):format(#group.conflicts), group.shared)
  end
  for _, result in ipairs(results) do
    if result.range then
      add(result.range, result.message)
    end
    add_members(result.name, result.members)
  end
  local title = #results == 1 and M.title(results[1]) or require('ltlf').status(buffer)
  vim.fn.setloclist(window, {}, ' ', { title = title, items = items })
  vim.api.nvim_set_current_win(window)
  vim.cmd.lopen({ count = math.min(#items, 10) })
end

return M
