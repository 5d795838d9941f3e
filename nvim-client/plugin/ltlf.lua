if vim.g.loaded_ltlf then
  return
end
vim.g.loaded_ltlf = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('ltlf needs Neovim 0.11 or later.', vim.log.levels.WARN)
  return
end

vim.api.nvim_create_user_command('Ltlf', function(call)
  require('ltlf.commands').run(call.fargs)
end, {
  nargs = '*',
  desc = 'Check the specification and look into its conflicts',
  complete = function(lead, line)
    return require('ltlf.commands').complete(lead, line)
  end,
})

-- Before Neovim's own autocommand, which attaches the server.
vim.api.nvim_create_autocmd('FileType', {
  group = vim.api.nvim_create_augroup('ltlf', {}),
  pattern = { 'ltlf', 'declare' },
  callback = function(event)
    if vim.bo[event.buf].buftype == '' then
      require('ltlf.unnamed').name(event.buf)
      require('ltlf.line_ends').watch(event.buf)
    end

    -- Neovim itself only logs a server that it cannot find.
    local program = require('ltlf.server').program()
    if program and vim.fn.executable(program) == 0 then
      local message = ('ltlf: cannot find the program "%s". See :checkhealth ltlf'):format(program)
      vim.schedule(function()
        vim.notify_once(message, vim.log.levels.WARN)
      end)
    end
  end,
})

vim.lsp.enable('ltlf')
