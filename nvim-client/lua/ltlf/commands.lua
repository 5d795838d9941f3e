-- The subcommands of :Ltlf.
local conflicts = require('ltlf.conflicts')
local server = require('ltlf.server')
local status = require('ltlf.status')

local M = {}

---@class ltlf.Call
---@field buffer integer
---@field window integer
---@field encoding string
---@field cursor lsp.Position
---@field argument string?

local function warn(message)
  vim.notify('ltlf: ' .. message, vim.log.levels.WARN)
end

--- The numbered conflict, else those under the cursor, else all. Says why if there are none.
---@param call ltlf.Call
---@return ltlf.Conflict[]?
local function chosen(call)
  local current = status.get(call.buffer)
  if not current or #current.conflicts == 0 then
    return warn(('no conflicts to show (%s)'):format(current and current.message or 'not checked'))
  end
  if not call.argument then
    local here = conflicts.at(current.conflicts, call.cursor)
    return #here > 0 and here or current.conflicts
  end
  for _, conflict in ipairs(current.conflicts) do
    if conflict.number == tonumber(call.argument) then
      return { conflict }
    end
  end
  return warn(('there is no conflict %s'):format(call.argument))
end

local function sending(command)
  return function(call)
    server.execute(call.buffer, command)
  end
end

---@type table<string, { run: fun(call: ltlf.Call), numbered: boolean? }>
local subcommands = {
  check = { run = sending('ltlf.check') },
  stop = { run = sending('ltlf.stop') },
  more = { run = sending('ltlf.findMore') },
  trace = { run = sending('ltlf.exampleTrace') },
  disable = {
    run = function(call)
      local version = vim.lsp.util.buf_versions[call.buffer]
      server.execute(call.buffer, 'ltlf.disable', version, call.cursor)
    end,
  },
  conflict = {
    numbered = true,
    run = function(call)
      local found = chosen(call)
      if found then
        conflicts.list(call.window, found, call.encoding)
      end
    end,
  },
  explain = {
    numbered = true,
    run = function(call)
      local function explain(conflict)
        if conflict then
          server.execute(call.buffer, 'ltlf.explain', conflict.number)
        end
      end
      local found = chosen(call) or {}
      if #found > 1 then
        vim.ui.select(found, { prompt = 'Explain:', format_item = conflicts.title }, explain)
      else
        explain(found[1])
      end
    end,
  },
}

local names = vim.tbl_keys(subcommands)
table.sort(names)

---@param words string[]
function M.run(words)
  local subcommand = subcommands[words[1]]
  if not subcommand then
    return warn('expected one of ' .. table.concat(names, ', '))
  end
  if #words > (subcommand.numbered and 2 or 1) then
    return warn(('unexpected "%s" after %s'):format(words[#words], words[1]))
  end
  local buffer = vim.api.nvim_get_current_buf()
  local client = server.client(buffer)
  if not client then
    local complaint = require('ltlf.line_ends').complaint(buffer)
    return warn(complaint or 'no server is attached to this buffer. See :checkhealth ltlf')
  end
  subcommand.run({
    buffer = buffer,
    window = vim.api.nvim_get_current_win(),
    encoding = client.offset_encoding,
    cursor = vim.lsp.util.make_position_params(0, client.offset_encoding).position,
    argument = words[2],
  })
end

---@param lead string the word being completed
---@param line string the whole command line
---@return string[]
function M.complete(lead, line)
  local candidates = names
  local name = line:match('Lt%a*%s+(%S+)%s')
  if name then
    local current = subcommands[name] and subcommands[name].numbered and status.get(0)
    candidates = vim.tbl_map(function(conflict)
      return tostring(conflict.number)
    end, current and current.conflicts or {})
  end
  return vim.tbl_filter(function(candidate)
    return vim.startswith(candidate, lead)
  end, candidates)
end

return M
