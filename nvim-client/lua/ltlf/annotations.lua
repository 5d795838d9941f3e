-- Turns on what Neovim leaves off: inlay hints, code lenses, and lit-up partners.
local M = {}

--- The last inlay hints of each buffer, with the version of its text.
---@type table<integer, { version: integer, hints: lsp.InlayHint[] }>
local received = {}

--- Forgets the hints that are drawn, and asks for them again.
local function renew_hints(buffer)
  if vim.lsp.inlay_hint.is_enabled({ bufnr = buffer }) then
    vim.lsp.inlay_hint.enable(false, { bufnr = buffer })
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
end

--- Neovim draws a line's hints once for each version of the text, but ours change with each check.
---@type lsp.Handler
function M.receive_hints(failure, hints, context)
  local buffer, last = context.bufnr, received[context.bufnr]
  if hints and vim.api.nvim_buf_is_loaded(buffer) then
    received[buffer] = { version = context.version, hints = vim.deepcopy(hints) }
    if last and last.version == context.version and not vim.deep_equal(last.hints, hints) then
      renew_hints(buffer)
    end
  end
  vim.lsp.handlers['textDocument/inlayHint'](failure, hints, context)
end

---@param client vim.lsp.Client
---@param buffer integer
function M.attach(client, buffer)
  local group = vim.api.nvim_create_augroup('ltlf.annotations.' .. buffer, {})
  local function on(events, callback)
    vim.api.nvim_create_autocmd(events, { group = group, buffer = buffer, callback = callback })
  end

  vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  -- When the server says that hints have changed, Neovim 0.11 asks only for buffers in a window.
  on('BufWinEnter', function()
    renew_hints(buffer)
  end)

  on('CursorHold', function()
    vim.lsp.buf.document_highlight()
  end)
  on({ 'CursorMoved', 'InsertEnter', 'BufLeave' }, function()
    vim.lsp.util.buf_clear_references(buffer)
  end)

  if vim.lsp.codelens.enable then
    vim.lsp.codelens.enable(true, { bufnr = buffer })
  else -- Neovim 0.11 does not keep lenses up to date.
    vim.api.nvim_create_autocmd('User', {
      group = group,
      pattern = 'LtlfStatus',
      callback = function(event)
        if event.data.buffer == buffer then
          local params = { textDocument = { uri = vim.uri_from_bufnr(buffer) } }
          client:request('textDocument/codeLens', params, nil, buffer)
        end
      end,
    })
  end

  on('LspDetach', function(event)
    if event.data.client_id == client.id then
      vim.api.nvim_del_augroup_by_id(group)
      received[buffer] = nil
    end
  end)
end

return M
