-- A played run as lines of text, with the place of each cell. It does nothing to any buffer.
local M = {}

local LEGEND = 'x true  . false  (free)  * set by you'
local LOOKS = {
  free = 'LtlfFree',
  refused = 'DiagnosticError',
  stuck = 'DiagnosticError',
  undecided = 'DiagnosticWarn',
  unjudged = 'Comment',
}
local VERDICTS = { met = 'DiagnosticOk', open = 'Normal', undecided = 'DiagnosticWarn' }
local WIDEST_WHY = 44

local width = vim.fn.strdisplaywidth

local function printable(text)
  return (text:gsub('%c', ' '))
end

local function written(row, cell)
  local text = cell.value or ((cell.state == 'stuck' or cell.state == 'undecided') and '?' or '')
  if row.kind == 'boolean' and cell.value then
    text = cell.value == 'true' and 'x' or '.'
  end
  local mark = (cell.set and '*' or '') .. (cell.state == 'refused' and '!' or '')
  return printable(cell.state == 'free' and '(' .. text .. ')' or ' ' .. text) .. mark
end

--- The columns that fit in `room`, of which one is `column`. `from` is where they began before.
local function fitting(widths, column, from, room)
  local function used(first, last)
    return vim.iter(vim.list_slice(widths, first, last)):fold(0, function(sum, own)
      return sum + own
    end)
  end
  local first, last = math.min(from, column), column
  while first < column and used(first, column) > room do
    first = first + 1
  end
  while last < #widths and used(first, last + 1) <= room do
    last = last + 1
  end
  while first > 1 and used(first - 1, last) <= room do
    first = first - 1
  end
  return first, last
end

local function wrapped(text, room)
  local lines = {}
  for word in printable(text):gmatch('%S+') do
    if #lines > 0 and width(lines[#lines] .. word) < room then
      lines[#lines] = lines[#lines] .. ' ' .. word
    else
      table.insert(lines, word)
    end
  end
  return lines
end

---@class ltlf.Drawing
---@field lines string[]
---@field marks [integer, integer, integer, string][] a line from 1, two bytes from 0, and a group
---@field cells table<integer, { row: integer, starts: table<integer, integer> }> by line, and step
---@field rules table<integer, integer[]> by line: indices into the view's rules
---@field from integer the first column on show

---@param view table what `ltlf.play` returned
---@param step integer the selected one, from 0
---@param options { row: integer, width: integer, from: integer, notice: string?, stale: boolean? }
---@return ltlf.Drawing
function M.draw(view, step, options)
  local drawing = { lines = {}, marks = {}, cells = {}, rules = {} }

  --- Each chunk is a text and its highlight group. Returns where each starts.
  local function add(chunks)
    local line, starts = '', {}
    for at, chunk in ipairs(chunks) do
      starts[at] = #line
      line = line .. chunk[1]
      local group = options.stale and 'Comment' or chunk[2]
      if group then
        table.insert(drawing.marks, { #drawing.lines + 1, starts[at], #line, group })
      end
    end
    table.insert(drawing.lines, line)
    return starts
  end

  local function say(text, group, rules)
    for _, line in ipairs(wrapped(text, options.width - 1)) do
      add({ { line, group } })
      drawing.rules[#drawing.lines] = rules
    end
  end

  local function padded(text, room)
    return text .. (' '):rep(room - width(text))
  end

  local margin, widths, column = #'variables <', {}, step - view.first + 1
  for at = 1, view.rows[1] and #view.rows[1].cells or 1 do
    widths[at] = math.max(#tostring(view.first + at) + 2, 4)
  end
  for _, row in ipairs(view.rows) do
    margin = math.max(margin, width(printable(row.name)) + 1)
    for at, cell in ipairs(row.cells) do
      widths[at] = math.max(widths[at], width(written(row, cell)) + 1)
    end
  end
  local room = options.width - margin - 2 - math.min(WIDEST_WHY, math.floor(options.width * 0.4))
  local first, last = fitting(widths, column, options.from, room)
  drawing.from = first

  local function add_row(name, group, chunk_at, why)
    local chunks = { { padded(printable(name), margin) .. ' ', group } }
    for at = first, last do
      local text, look = chunk_at(at)
      table.insert(chunks, { padded(text, widths[at]), look })
    end
    table.insert(chunks, why)
    return add(chunks)
  end

  local cut = '' -- The selected cell's reason, if its line has no room for it.
  say(view.title, 'Title')
  for _, note in ipairs(view.notes) do
    say(note)
  end
  for index, row in ipairs(view.rows) do
    if index == 1 or view.rows[index - 1].group ~= row.group then
      local steps = view.first + last < view.length and (' of %d'):format(view.length) or ''
      local heading = row.group .. (view.first + first > 1 and ' <' or '')
      local caption = row.group ~= 'inputs' and (' at step %d%s'):format(step + 1, steps) or ''
      add_row(heading, 'Title', function(at)
        local failed = view.first + at - 1 == view.verdict.step and 'DiagnosticError'
        return ' ' .. view.first + at, failed or (at == column and 'CursorLineNr' or 'Comment')
      end, { caption, 'Comment' })
    end
    local selected = row.cells[column]
    local why = selected.state ~= 'unjudged' and selected.why or ''
    local starts = add_row(' ' .. row.name, nil, function(at)
      return written(row, row.cells[at]), LOOKS[row.cells[at].state]
    end, { ' ' .. printable(why), LOOKS[selected.state] or 'Comment' })
    if index == options.row and width(drawing.lines[#drawing.lines]) > options.width then
      cut = ('%s: %s'):format(row.name, why)
    end
    local own = { row = index, starts = {} }
    for at = first, last do
      own.starts[view.first + at - 1] = starts[at - first + 2]
    end
    drawing.cells[#drawing.lines], drawing.rules[#drawing.lines] = own, selected.rules
  end

  add({})
  if options.stale then
    say('The table is for an earlier text.')
  else
    say(view.verdict.message, VERDICTS[view.verdict.state] or 'DiagnosticError', view.verdict.rules)
  end
  say(view.further and 'Some of it was not decided in time: t thinks longer.' or '', 'DiagnosticWarn')
  for _, pending in ipairs(view.pending) do
    local name = view.rules[pending.rule + 1].name
    say(('Pending: %s %s'):format(name, pending.message), nil, { pending.rule })
  end
  say(cut, 'Comment')
  options = vim.tbl_extend('force', options, { stale = false })
  say(options.notice or '', 'WarningMsg')
  add({})
  add({ { LEGEND, 'Comment' } })
  return drawing
end

return M
