-- :Ltlf play, a run to make by hand. This holds the run; the server works out all the rest.
local server = require('ltlf.server')

local M = {}

local NAME = 'ltlf://play'
local CONTENT_MODIFIED = -32801
--- Milliseconds without typing, after which the run is replayed.
local PAUSE = 300
local HINT = 'Enter set  x unset  n step  b back  u undo  o open  s save  K rules  q close%<'
local namespace = vim.api.nvim_create_namespace('ltlf.play')

---@class ltlf.Play
---@field source integer the specification's buffer
---@field view table?
---@field step integer the selected one, from 0
---@field row integer likewise, from 1
---@field first integer? of the steps that are asked for, if the user has moved them
---@field earlier table[] runs to return to
---@field queue function[]
---@field notice string?

--- By specification. A run outlasts its window, so closing that loses nothing.
---@type table<integer, ltlf.Play>
local plays = {}
---@type ltlf.Play, ltlf.Drawing?, integer?
local shown, drawing, buffer

local function window()
  return buffer and vim.api.nvim_buf_is_valid(buffer) and vim.fn.win_findbuf(buffer)[1] or nil
end

---@param to_cell boolean? Moves the cursor to the selected cell, even from outside the table.
local function draw(to_cell)
  local own, view = window(), shown.view
  if not own then
    return
  end
  to_cell = to_cell or not drawing or drawing.cells[vim.api.nvim_win_get_cursor(own)[1]]
  drawing = view
    and require('ltlf.play_table').draw(view, shown.step, {
      row = shown.row,
      width = vim.api.nvim_win_get_width(own),
      from = drawing and drawing.from or 1,
      notice = shown.notice,
      stale = view.version ~= vim.lsp.util.buf_versions[shown.source],
    })
  local lines = drawing and drawing.lines or vim.split(shown.notice or 'Working…', '\n')
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].modifiable = false
  if drawing and vim.w[own].ltlf_grow then -- Once, so that the user's own size stays.
    vim.w[own].ltlf_grow = false
    vim.api.nvim_win_set_height(own, math.min(#lines + 4, vim.o.lines - 8))
  end
  -- What the run has come to must be seen, even if the end of the table is not.
  local tall = view and #lines >= vim.api.nvim_win_get_height(own)
  local look = not shown.notice and tall and view.verdict.step and '%#DiagnosticError#' or ''
  local said = tall and (shown.notice or view.verdict.message):gsub('%c', ' '):gsub('%%', '%%%%')
  vim.wo[own][0].winbar = said and look .. said .. '%<' or ''
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  for _, mark in ipairs(drawing and drawing.marks or {}) do
    local range = { end_col = mark[3], hl_group = mark[4] }
    vim.api.nvim_buf_set_extmark(buffer, namespace, mark[1] - 1, mark[2], range)
  end
  for line, cells in pairs(drawing and to_cell and drawing.cells or {}) do
    if cells.row == shown.row then
      vim.api.nvim_win_set_cursor(own, { line, cells.starts[shown.step] + 1 })
    end
  end
end

--- Sends commands in turn. `arguments` is called when its turn comes, and so sees the newest run.
local function send(play, command, arguments, on_result)
  local function start()
    local client = vim.api.nvim_buf_is_loaded(play.source) and server.client(play.source)
    local function finish(failure, result)
      if failure and failure.code == CONTENT_MODIFIED then
        return start()
      end
      table.remove(play.queue, 1)
      local following = play.queue[1]
      if failure then
        play.notice, play.failed = failure.message, true
        vim.notify('ltlf: ' .. failure.message, vim.log.levels.WARN)
      elseif result and result ~= vim.NIL then
        play.notice, play.failed = not play.failed and play.notice or nil, false
        on_result(result)
      end
      draw()
      return following and following()
    end
    local all = client and { vim.uri_from_bufnr(play.source), arguments() }
    local params = { command = command, arguments = all }
    if not (client and client:request('workspace/executeCommand', params, finish, play.source)) then
      finish({ message = 'No server is attached to the specification.' })
    end
  end
  table.insert(play.queue, start)
  if #play.queue == 1 then
    start()
  end
end

---@param request table
---@param how 'change'|'open'|'undo'? A replay has none.
local function ask(play, request, how)
  play.notice = not how and play.notice or nil
  send(play, 'ltlf.play', function()
    local run = how == 'undo' and play.earlier[#play.earlier] or play.view and play.view.run
    return vim.tbl_extend('keep', request, { run = how ~= 'open' and run or nil, first = play.first })
  end, function(view)
    local before = play.view
    if how == 'undo' then
      table.remove(play.earlier)
    elseif how and before and not vim.deep_equal(before.run, view.run) then
      table.insert(play.earlier, before.run)
    end
    local last = view.rows[1] and view.first + #view.rows[1].cells - 1 or view.first
    if how == 'open' or not before or before.length ~= view.length then
      play.step = how == 'open' and view.verdict.step or last
    end
    play.view, play.row = view, math.max(math.min(play.row, #view.rows), 1)
    play.step = math.max(math.min(play.step, last), view.first)
    for index, row in ipairs(how == 'open' and view.rows or {}) do
      local state = row.cells[play.step - view.first + 1].state
      play.row = (state == 'stuck' or state == 'refused') and index or play.row
    end
    if play == shown and (how == 'open' or not before) then
      draw(true)
    end
  end)
end

local function change(what)
  shown.first = what.kind == 'set' and shown.first or nil
  ask(shown, { change = what }, 'change')
end

--- Takes the selection from the cursor, and says whether that is in the table.
local function follow_cursor()
  local line, byte = unpack(vim.api.nvim_win_get_cursor(0))
  local cells = drawing and drawing.cells[line]
  if not cells then
    return false
  end
  local step = shown.step
  for own, start in vim.spairs(cells.starts) do
    step = start <= byte and own or step
  end
  local moved = step ~= shown.step or cells.row ~= shown.row
  shown.row, shown.step = cells.row, step
  if moved then
    draw()
  end
  return true
end

local function move(by)
  local view = shown.view
  follow_cursor()
  local step = math.max(math.min(shown.step + by, view.length - 1), 0)
  local count = view.rows[1] and #view.rows[1].cells or view.length
  if step >= view.first and step < view.first + count then
    shown.step = step
    return draw(true)
  end
  local play = shown
  play.first = math.max(step - math.floor(count / 2), 0)
  send(play, 'ltlf.play', function()
    return { run = play.view.run, first = play.first }
  end, function(moved)
    play.view, play.step = moved, math.min(step, moved.length - 1)
  end)
end

local function set(unset)
  if not follow_cursor() then
    return
  end
  local row, step = shown.view.rows[shown.row], shown.step
  local cell = row.cells[step - shown.view.first + 1]
  local prompt = ('%s at step %d'):format(row.name, step + 1)
  local function to(value)
    if unset or (value and value ~= '') then
      change({ kind = 'set', step = step, name = row.name, value = value })
    end
  end
  if cell.state == 'opposed' then
    vim.notify('ltlf: the environment sets this input')
  elseif unset then
    to(nil)
  elseif row.kind == 'boolean' then
    to(tostring(cell.value ~= 'true'))
  elseif row.kind == 'number' then
    vim.ui.input({ prompt = ('%s (%s): '):format(prompt, row.type) }, to)
  else
    local allowed = cell.state == 'forced' and { cell.value } or cell.options or row.values
    local function title(value)
      return value .. (vim.list_contains(allowed, value) and '' or ' (ruled out)')
    end
    vim.ui.select(row.values, { prompt = prompt .. ':', format_item = title }, to)
  end
end

local function choose()
  local play = shown
  local function title(source)
    return source.label .. (source.detail ~= '' and ' - ' .. source.detail or '')
  end
  send(play, 'ltlf.playSources', function() end, vim.schedule_wrap(function(sources)
    vim.ui.select(sources, { prompt = 'Play:', format_item = title }, function(source)
      return source and M.open(play.source, source.request)
    end)
  end))
end

local function save()
  local play = shown
  local kinds = { '@accept: this run must be allowed', '@reject: this run must be forbidden' }
  vim.ui.select(kinds, { prompt = 'Save the run as a test:', format_item = tostring }, function(kind)
    return kind
      and send(play, 'ltlf.savePlay', function()
        return play.view.run, kind:match('%a+')
      end, function(saved)
        play.notice = saved.message
        ask(play, {})
      end)
  end)
end

--- Lists the rules behind the cell or the sentence under the cursor.
local function rules()
  follow_cursor()
  local members = vim.tbl_map(function(index)
    return shown.view.rules[index + 1]
  end, drawing.rules[vim.fn.line('.')] or {})
  local source, client = vim.fn.bufwinid(shown.source), server.client(shown.source)
  if #members == 0 or source == -1 or not client then
    return vim.notify('ltlf: ' .. (#members == 0 and 'no rule is named here' or 'the file is hidden'))
  end
  local found = { label = 'Play', message = 'Rules', members = members, related = {} }
  require('ltlf.results').list(source, { found }, {}, client.offset_encoding)
end

-- stylua: ignore
local KEYS = {
  { '<CR>', 'Set this cell', function() set(false) end },
  { '<Space>', 'Set this cell', function() set(false) end },
  { 'x', 'Unset this cell', function() set(true) end },
  { 'n', 'Add a step', function() change({ kind = 'step' }) end },
  { 'b', 'Take the last step back', function() change({ kind = 'back' }) end },
  { 'B', 'Go back to this step', function() change({ kind = 'back', step = shown.step }) end },
  { 'u', 'Undo', function() ask(shown, {}, 'undo') end },
  { 'h', 'An earlier step', function() move(-vim.v.count1) end },
  { 'l', 'A later step', function() move(vim.v.count1) end },
  { '<Left>', 'An earlier step', function() move(-vim.v.count1) end },
  { '<Right>', 'A later step', function() move(vim.v.count1) end },
  { 't', 'Think longer', function() ask(shown, { further = true }) end },
  { 'o', 'Open a run', choose },
  { 's', 'Save the run as a test', save },
  { 'K', 'List the rules', rules },
}

local function create()
  buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(buffer, NAME)
  vim.bo[buffer].bufhidden = 'wipe'
  vim.api.nvim_set_hl(0, 'LtlfFree', { link = 'DiagnosticInfo', default = true })
  for _, key in ipairs(KEYS) do
    vim.keymap.set('n', key[1], function()
      return shown.view and key[3]()
    end, { buffer = buffer, desc = key[2], nowait = true })
  end
  vim.keymap.set('n', 'q', '<Cmd>close<CR>', { buffer = buffer, desc = 'Close the run' })
  local side = vim.api.nvim_win_get_width(0) >= 150 and 'right' or 'below'
  local own = vim.api.nvim_open_win(buffer, false, { split = side, style = 'minimal' })
  vim.wo[own][0].wrap, vim.wo[own][0].cursorline = false, true
  vim.wo[own][0].statusline = HINT
  vim.w[own].ltlf_grow = side == 'below'
  vim.bo[buffer].filetype = 'ltlfplay'
  local group = vim.api.nvim_create_augroup('ltlf.play', {})
  vim.api.nvim_create_autocmd('CursorMoved', { group = group, buffer = buffer, callback = function()
    follow_cursor()
  end })
  vim.api.nvim_create_autocmd('WinResized', { group = group, callback = function()
    draw()
  end })
end

local function watch(play)
  local edits = 0
  local function replay()
    edits = edits + 1
    local own = edits
    vim.defer_fn(function()
      return own == edits and play == shown and window() and ask(play, {})
    end, PAUSE)
  end
  vim.api.nvim_buf_attach(play.source, false, {
    on_lines = replay,
    on_reload = replay,
    on_detach = function()
      play.watched = false
    end,
  })
  play.watched = true
end

---@param source integer the specification's buffer
---@param request table? what to open. Without one, its run goes on where it was left.
function M.open(source, request)
  plays[source] = plays[source] or { source = source, step = 0, row = 1, earlier = {}, queue = {} }
  shown, drawing = plays[source], nil
  if not shown.watched then
    watch(shown)
  end
  if not window() then
    create()
  end
  vim.api.nvim_set_current_win(assert(window()))
  shown.first = not request and shown.first or nil
  draw(true)
  ask(shown, request or {}, request and 'open')
end

return M
