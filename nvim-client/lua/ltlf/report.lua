-- Explanations and example traces, in one reusable split.
local M = {}

local NAME = 'ltlf://report'

---@return integer?
local function existing_buffer()
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_get_name(buffer) == NAME then
      return buffer
    end
  end
end

---@return integer
local function new_buffer()
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(buffer, NAME)
  vim.bo[buffer].bufhidden = 'wipe'
  vim.bo[buffer].filetype = 'ltlfreport'
  vim.keymap.set('n', 'q', '<Cmd>close<CR>', { buffer = buffer, desc = 'Close the report' })
  return buffer
end

---@class ltlf.Report
---@field uri string
---@field title string
---@field text string
---@field sections { heading: string, trace: table? }[]
---@field id integer? A report replaces the one before it that has the same id.
---@field pending boolean?

--- Of the report on show, if more of it is to come.
local pending_id

--- Plays one of the report's traces. An excerpt from a longer run has no beginning to play from.
---@param report ltlf.Report
local function play(report)
  local sections = vim.tbl_filter(function(section)
    return type(section.trace) == 'table' and #(section.trace.numbers or {}) == 0
  end, report.sections)
  local function open(section)
    if section then
      vim.cmd.close()
      local request = { trace = section.trace, title = report.title:match('[^:]*') }
      require('ltlf.play').open(vim.uri_to_bufnr(report.uri), request)
    end
  end
  local function title(section)
    return section.heading ~= '' and section.heading or section.trace.caption
  end
  if #sections == 0 then
    vim.notify('ltlf: this report has no trace to play', vim.log.levels.WARN)
  elseif #sections == 1 then
    open(sections[1])
  else
    vim.ui.select(sections, { prompt = 'Play:', format_item = title }, open)
  end
end

---@param report ltlf.Report
function M.show(report)
  -- More of the same report moves neither focus nor cursor, and reopens no split that was closed.
  local update = report.id ~= nil and report.id == pending_id
  pending_id = report.pending and report.id or nil
  if update and not existing_buffer() then
    return
  end
  local buffer = existing_buffer() or new_buffer()
  vim.keymap.set('n', 'p', function()
    play(report)
  end, { buffer = buffer, desc = 'Play a trace' })
  local lines = vim.split(report.text, '\r?\n', { trimempty = true })
  if report.pending then
    vim.list_extend(lines, { '', 'Working out the rest…' })
  end
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].modifiable = false

  local headings = { [report.title] = true }
  for _, section in ipairs(report.sections) do
    headings[section.heading] = true
  end
  local namespace = vim.api.nvim_create_namespace('ltlf.report')
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  for row, line in ipairs(lines) do
    if headings[line] then
      vim.hl.range(buffer, namespace, 'Title', { row - 1, 0 }, { row - 1, #line })
    end
  end

  local window = vim.fn.bufwinid(buffer)
  local height = math.min(#lines + 1, math.floor(vim.o.lines / 2))
  if update then
    return window ~= -1 and vim.api.nvim_win_set_height(window, height)
  end
  if window == -1 then
    window = vim.api.nvim_open_win(buffer, false, { split = 'below', style = 'minimal' })
  end
  vim.api.nvim_set_current_win(window)
  vim.api.nvim_win_set_height(window, height)
  vim.api.nvim_win_set_cursor(window, { 1, 0 })
  -- A wrapped table is unreadable.
  vim.wo[window][0].wrap = false
end

return M
