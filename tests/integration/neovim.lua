-- Drives trias-lsp through each feature from Neovim's own client, and writes what came to "seen".
local seen = {}

local function ask(method, parameters)
  parameters = vim.tbl_extend('keep', parameters or {}, vim.lsp.util.make_position_params())
  local _, reply = next(assert(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, parameters, 30000)))
  return assert(reply.result, method)
end

local function wait_for_problems(count)
  assert(vim.wait(30000, function() return #vim.diagnostic.get() == count end), 'no diagnostics')
end

local function go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, 'ce') > 0, pattern)
end

local function each(list, part)
  return vim.tbl_map(function(item) return item[part] end, list)
end

local function session()
  vim.cmd('edit main.asm')
  local whole = {start = {line = 0, character = 0}, ['end'] = {line = 99, character = 0}}
  wait_for_problems(1)
  local problem = vim.diagnostic.get()[1]
  seen.included = {vim.fn.fnamemodify(vim.fn.bufname(problem.bufnr), ':t'), problem.lnum, problem.col}

  vim.cmd('hide edit wait.inc')
  go_to('dnjz')
  local action = ask('codeAction', {range = whole, context = {diagnostics = {}}})[1]
  vim.lsp.util.apply_workspace_edit(action.edit, 'utf-16')
  wait_for_problems(0)
  seen.hints = each(ask('inlayHint', {range = whole}), 'label')
  seen.outline = each(ask('documentSymbol'), 'name')
  go_to('djnz')
  seen.instruction = ask('hover').contents.value

  vim.cmd('hide edit main.asm')
  vim.api.nvim_buf_set_lines(0, 2, 2, true, {' db "😀é",wa'})
  wait_for_problems(1)
  seen.typed = vim.diagnostic.get()[1].message
  go_to(',wa')
  seen.completion = each(ask('completion').items, 'label')
  vim.cmd('normal! Ait & 0')
  wait_for_problems(0)
  go_to('call wait')
  seen.routine = ask('hover').contents.value
  seen.references = #ask('references', {context = {includeDeclaration = true}})
  vim.lsp.util.jump_to_location(ask('definition')[1], 'utf-16')
  seen.definition = {vim.fn.expand('%:t'), vim.fn.line('.')}
  vim.lsp.util.apply_workspace_edit(ask('rename', {newName = 'pause'}), 'utf-16')
  seen.renamed = vim.fn.getbufline('main.asm', 1, '$')
end

local is_done, reason = pcall(session)
seen.failure = not is_done and reason or nil
vim.fn.writefile({vim.fn.json_encode(seen)}, 'seen')
vim.cmd('qall!')
