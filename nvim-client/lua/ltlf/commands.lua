-- The subcommands of :Ltlf.
local results = require('ltlf.results')
local server = require('ltlf.server')
local status = require('ltlf.status')

local M = {}

---@class ltlf.Call
---@field buffer integer
---@field window integer
---@field encoding string
---@field cursor lsp.Position
---@field argument string?

--- What a subcommand is about. A number means the first result that has it.
---@class ltlf.Topic
---@field kinds string[]? all if there are none
---@field one string
---@field many string

local function warn(message)
  vim.notify('ltlf: ' .. message, vim.log.levels.WARN)
end

--- The numbered result, else those under the cursor, else all. Says why if there are none.
---@param call ltlf.Call
---@param topic ltlf.Topic
---@return ltlf.Result[]?
local function chosen(call, topic)
  local current = status.get(call.buffer)
  local all = results.of(current, topic.kinds)
  if #all == 0 then
    local state = current and current.message or 'not checked'
    return warn(('no %s to show (%s)'):format(topic.many, state))
  end
  if not call.argument then
    local here = results.at(all, call.cursor)
    return #here > 0 and here or all
  end
  for _, result in ipairs(all) do
    if result.number == tonumber(call.argument) then
      return { result }
    end
  end
  return warn(('there is no %s %s'):format(topic.one, call.argument))
end

local function sending(command)
  return function(call)
    server.execute(call.buffer, command)
  end
end

local function list(call, topic)
  local found = chosen(call, topic)
  if found then
    local groups = #found > 1 and status.get(call.buffer).findingGroups or {}
    results.list(call.window, found, groups, call.encoding)
  end
end

local function explain(call, topic)
  local function send(result)
    if result then
      server.execute(call.buffer, 'ltlf.explainFinding', result.kind, result.number)
    end
  end
  local function title(result)
    return result.message
  end
  local found = chosen(call, topic) or {}
  if #found > 1 then
    vim.ui.select(found, { prompt = 'Explain:', format_item = title }, send)
  else
    send(found[1])
  end
end

local function trace(call)
  local check = results.at(results.of(status.get(call.buffer), { 'check' }), call.cursor)[1]
  if check then
    server.execute(call.buffer, 'ltlf.explainFinding', check.kind, check.number)
  else
    server.execute(call.buffer, 'ltlf.exampleTrace')
  end
end

local function disable(call)
  server.execute(call.buffer, 'ltlf.disable', vim.lsp.util.buf_versions[call.buffer], call.cursor)
end

local function play(call)
  local file = call.argument and vim.fn.fnamemodify(vim.fs.normalize(call.argument), ':p')
  require('ltlf.play').open(call.buffer, file and { file = file })
end

local function about(one, many, ...)
  return { one = one, many = many, kinds = ... and { ... } }
end

---@type table<string, { run: fun(call: ltlf.Call, topic: ltlf.Topic?), topic: ltlf.Topic? }>
local subcommands = {
  check = { run = sending('ltlf.check') },
  stop = { run = sending('ltlf.stop') },
  more = { run = sending('ltlf.findMore') },
  trace = { run = trace },
  play = { run = play },
  report = { run = require('ltlf.page').run },
  disable = { run = disable },
  conflict = { run = list, topic = about('conflict', 'conflicts', 'conflict', 'dead-end') },
  deadend = { run = list, topic = about('dead end', 'dead ends', 'dead-end') },
  scenario = { run = list, topic = about('scenario', 'scenarios or assertions', 'check') },
  list = { run = list, topic = about('finding', 'findings') },
  explain = { run = explain, topic = about('conflict', 'conflicts') },
}

local names = { 'import', unpack(vim.tbl_keys(subcommands)) }
table.sort(names)

---@param words string[]
function M.run(words)
  if words[1] == 'import' then -- The only one that needs no specification to be open.
    return require('ltlf.import').run(table.concat(words, ' ', 2))
  end
  local subcommand = subcommands[words[1]]
  if not subcommand then
    return warn('expected one of ' .. table.concat(names, ', '))
  end
  if words[1] == 'play' and words[2] then -- A path, which may have spaces.
    words = { 'play', table.concat(words, ' ', 2) }
  elseif #words > (subcommand.topic and 2 or 1) then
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
  }, subcommand.topic)
end

---@param lead string the word being completed
---@param line string the whole command line
---@return string[]
function M.complete(lead, line)
  local candidates = names
  local name = line:match('Lt%a*%s+(%S+)%s')
  if name == 'import' or name == 'play' then
    return vim.fn.getcompletion(lead, 'file')
  elseif name then
    local topic = subcommands[name] and subcommands[name].topic
    candidates = {}
    for _, result in ipairs(topic and results.of(status.get(0), topic.kinds) or {}) do
      if not vim.list_contains(candidates, tostring(result.number)) then
        table.insert(candidates, tostring(result.number))
      end
    end
  end
  return vim.tbl_filter(function(candidate)
    return vim.startswith(candidate, lead)
  end, candidates)
end

return M
