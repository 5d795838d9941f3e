-- :Ltlf import, which turns a FRET export into a specification and opens that.
local M = {}

local PATIENCE = 30000

local function fail(message)
  vim.notify('ltlf: ' .. message, vim.log.levels.ERROR)
end

--- Calls back with a running server, which is started if no specification is open.
local function with_client(callback)
  local id = vim.lsp.start(vim.deepcopy(vim.lsp.config.ltlf), { attach = false })
  local deadline = vim.uv.now() + PATIENCE
  local function poll()
    local client = id and vim.lsp.get_client_by_id(id)
    if client and client.initialized then
      callback(client)
    elseif client and vim.uv.now() < deadline then
      vim.defer_fn(poll, 50)
    else
      fail('the server did not start. See :checkhealth ltlf')
    end
  end
  poll()
end

---@param file string the export, or '' for the current buffer's file
function M.run(file)
  file = file ~= '' and vim.fs.normalize(file) or vim.api.nvim_buf_get_name(0)
  if file == '' then
    return fail('name the export: :Ltlf import FILE')
  end
  local uri = vim.uri_from_fname(vim.fn.fnamemodify(file, ':p'))
  with_client(function(client)
    local params = { command = 'ltlf.importFret', arguments = { uri } }
    client:request('workspace/executeCommand', params, function(failure, written)
      if failure then
        fail(failure.message)
      elseif written then
        vim.cmd('hide edit ' .. vim.fn.fnameescape(vim.uri_to_fname(written)))
      end
    end)
  end)
end

return M
