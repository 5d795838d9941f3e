-- :Ltlf report, which opens the page for reviewers in the browser.
local server = require('ltlf.server')

local M = {}

---@param page { title: string, html: string }
local function open(page)
  local folder = vim.fn.tempname()
  local file = vim.fs.joinpath(folder, (page.title:gsub('[^%w._-]', '_')) .. '.html')
  vim.fn.mkdir(folder, 'p')
  vim.fn.writefile(vim.split(page.html, '\n'), file, 'b')
  local _, failure = vim.ui.open(file)
  local message = ('ltlf: the report is in %s until Neovim exits'):format(file)
  if failure then
    vim.notify(('%s, but could not be opened: %s'):format(message, failure), vim.log.levels.WARN)
  else
    vim.notify(message)
  end
end

---@param call ltlf.Call
function M.run(call)
  local params = { command = 'ltlf.reportPage', arguments = { vim.uri_from_bufnr(call.buffer) } }
  assert(server.client(call.buffer)):request('workspace/executeCommand', params, function(failure, page)
    if failure then
      vim.notify('ltlf: ' .. failure.message, vim.log.levels.ERROR)
    elseif page then
      open(page)
    end
  end, call.buffer)
end

return M
