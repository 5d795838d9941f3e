-- Override any field with vim.lsp.config('ltlf', { ... }).
---@type vim.lsp.Config
return {
  cmd = { 'ltlf', 'server' },
  filetypes = { 'ltlf', 'declare' },
  -- No root markers: specifications stand alone, so one server does for all of them.
  capabilities = {
    experimental = { ltlfStatus = true, ltlfReport = true, ltlfPendingReports = true },
    -- In Markdown, Neovim would show the backslashes that keep a name from being markup.
    textDocument = { hover = { contentFormat = { 'plaintext' } } },
  },
  handlers = {
    ['ltlf/status'] = function(_, status, context)
      require('ltlf.status').receive(status, context.client_id)
    end,
    ['textDocument/inlayHint'] = function(failure, hints, context)
      require('ltlf.annotations').receive_hints(failure, hints, context)
    end,
    ['ltlf/report'] = function(_, report)
      require('ltlf.report').show(report)
    end,
  },
  on_attach = function(client, buffer)
    require('ltlf.annotations').attach(client, buffer)
  end,
}
