local editor = require('editor')

local function press(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), 'x', false)
end

local function shows(text)
  editor.eventually(function()
    editor.equal(vim.bo.filetype, 'ltlfplay')
    editor.contains((editor.text():gsub('%s+', ' ')), text)
  end)
end

local function go_to(name)
  vim.fn.cursor(vim.fn.search('^\\V ' .. name .. ' ', 'nw'), 1)
end

local function pick(keys, prefix)
  editor.choose(function()
    press(keys)
  end, prefix)
end

editor.open('door.ltlf', {
  '@input fire',
  '@input temp: -20..120',
  '@output mode: {shut, wide}',
  '@output "<b>%s</b> é"',
  'Start: mode = shut',
  'Escape: G(fire -> X mode = wide)',
  'Siren: G("<b>%s</b> é" <-> mode = wide)',
})
editor.status('^Consistent')
local source = vim.api.nvim_get_current_buf()
vim.cmd('Ltlf play')
shows('<b>%s</b> é . forced by Start and Siren')
editor.equal(vim.bo.modifiable, false)

-- Keys that come before an answer are not lost.
press('<CR>')
shows('Pending: Escape needs mode = wide at step 2')
press('nnn')
shows('mode shut wide wide wide forced by Escape')
press('b')
shows('mode shut wide wide forced by Escape')
press('u')
shows('mode shut wide wide wide forced')
press('2hB')
shows('mode shut wide forced by Escape')

go_to('temp')
vim.ui.input = function(_, on_confirm)
  on_confirm('500')
end
press('<CR>')
shows('temp cannot be `500`: it is a whole number from -20 to 120.')
vim.ui.input = function(_, on_confirm)
  on_confirm('90')
end
press('<CR>')
shows('temp 0 90')

go_to('mode')
pick('<CR>', 'shut (ruled out)')
shows('Setting mode = shut at step 2 breaks Escape.')
pick('s', '@reject')
shows('This test passes: the run fails at step 2.')
editor.equal(vim.api.nvim_buf_get_lines(source, -2, -1, true), { '@reject "runs/door-reject-1.csv" --ongoing' })
editor.equal(vim.fn.readfile('runs/door-reject-1.csv')[3], '1,90,shut,0')
press('x')
shows('mode shut wide forced by Escape')

press('K')
editor.equal(vim.fn.getloclist(0)[1].lnum, 6)
vim.cmd.lclose()
vim.fn.win_gotoid(vim.fn.bufwinid('ltlf://play'))

-- An edit replays the run, and an error keeps it.
vim.api.nvim_buf_set_lines(source, 5, 6, true, { 'Escape: G(' })
shows('The table is for an earlier text.')
vim.api.nvim_buf_set_lines(source, 5, 6, true, { 'Escape: G(fire -> X true)' })
shows('mode shut (shut) free: shut or wide')
assert(not editor.text():find('earlier text') and not editor.text():find('has errors'))

press('q')
vim.cmd('Ltlf play')
shows('temp 0 90')
press('q')
vim.cmd('Ltlf play runs/door-reject-1.csv')
shows('door-reject-1.csv')
shows('mode shut* (shut)*')
press('q')

vim.cmd('hide enew')
editor.open('oracle.ltlf', { '@input fault', '@output warn', 'See: G(warn <-> WX fault)' })
editor.status('not realizable')
vim.cmd('Ltlf play')
shows('warn (.) free')
pick('o', 'Unrealizable set 1')
shows('You are the system.')
press('n')
shows('The system is stuck at step 2')
press('q')

editor.open('ring.ltlf', { 'Answer: G(ring -> X answer)' })
editor.status('^Consistent')
vim.cmd('Ltlf trace')
editor.report('answer')
press('p')
shows('Example trace')
shows('forced by Answer')
