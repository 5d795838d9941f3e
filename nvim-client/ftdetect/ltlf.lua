vim.filetype.add({
  extension = {
    ltlf = 'ltlf',
    ltl = 'ltlf',
    pltl = 'ltlf',
    ltlfconj = 'ltlf',
    mltl = 'ltlf',
    -- SGML declarations share this extension.
    decl = function(_, buffer)
      local head = buffer and vim.api.nvim_buf_get_lines(buffer, 0, 3, false) or {}
      return table.concat(head):upper():find('<!SGML', 1, true) and 'sgmldecl' or 'declare'
    end,
  },
})
