-- What the scenarios do to the editor, and how they wait for it.
local M = {}

--- Everything shown through vim.notify.
M.messages = {}
vim.notify = function(message)
  table.insert(M.messages, message)
end

-- These go in Neovim 0.13. Neovim 0.11 calls them itself, but the plugin must not.
for module, names in pairs({
  [vim.lsp] = { 'get_buffers_by_client_id' },
  [vim.lsp.codelens] = { 'refresh', 'clear', 'display', 'save', 'on_codelens' },
}) do
  for _, name in ipairs(names) do
    local original = module[name]
    module[name] = function(...)
      assert(not debug.getinfo(2, 'S').source:find('nvim-client', 1, true), name .. ' is going')
      return original(...)
    end
  end
end

function M.equal(actual, expected)
  if not vim.deep_equal(actual, expected) then
    error(('expected %s, got %s'):format(vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

function M.contains(text, part)
  if not text:find(part, 1, true) then
    error(('expected %q in %q'):format(part, text), 2)
  end
end

--- Repeats a check until it passes.
function M.eventually(check)
  if not vim.wait(60000, function()
    return (pcall(check))
  end, 20) then
    check()
  end
end

function M.open(name, lines)
  vim.fn.writefile(lines, name)
  vim.cmd.edit(name)
end

function M.lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, false)
end

function M.text()
  return table.concat(M.lines(), '\n')
end

--- Waits for the status line to match a Lua pattern.
function M.status(pattern)
  M.eventually(function()
    local status = require('ltlf').status()
    assert(status:find(pattern), ('the status is %q, not %q'):format(status, pattern))
  end)
end

--- The diagnostics that mark members of conflicts, or have that code, in source order.
function M.members(code)
  local found = vim.tbl_filter(function(diagnostic)
    return diagnostic.code == (code or 'conflict')
  end, vim.diagnostic.get(0))
  table.sort(found, function(a, b)
    return a.lnum < b.lnum or (a.lnum == b.lnum and a.col < b.col)
  end)
  return found
end

--- The line and column of each entry that the command puts in the location list.
function M.listed(command)
  vim.cmd(command)
  M.equal(vim.bo.buftype, 'quickfix')
  vim.cmd.lclose()
  return vim.tbl_map(function(item)
    return { item.lnum, item.col }
  end, vim.fn.getloclist(0))
end

--- Waits until the cursor is in a finished report that has the text.
function M.report(text)
  M.eventually(function()
    M.equal(vim.bo.filetype, 'ltlfreport')
    M.contains(M.text(), text)
    assert(not M.text():find('Working out the rest'), 'the report is not finished')
  end)
  M.equal(vim.bo.modifiable, false)
  M.equal(#vim.api.nvim_list_wins(), 2)
end

--- Runs `open_menu`, and picks the first entry that starts with `prefix`.
function M.choose(open_menu, prefix)
  local menu
  vim.ui.select = function(items, options, on_choice)
    menu = { items = items, titles = vim.tbl_map(options.format_item, items), pick = on_choice }
  end
  open_menu()
  M.eventually(function()
    assert(menu, 'no menu opened')
  end)
  for index, title in ipairs(menu.titles) do
    if vim.startswith(title, prefix) then
      return menu.pick(menu.items[index], index)
    end
  end
  error(('no %q in %s'):format(prefix, vim.inspect(menu.titles)), 2)
end

return M
