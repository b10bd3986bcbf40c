-- Opens a drifted spec, waits for its diagnostics, corrects one in the buffer, and waits again.
local client = vim.lsp.start_client({ name = "errlint", cmd = { vim.env.ERRLINT, "lsp" }, root_dir = vim.fn.getcwd() })
vim.lsp.buf_attach_client(0, client)

local function show(label, count)
  vim.wait(30000, function() return #vim.diagnostic.get(0) == count end)
  local codes = vim.tbl_map(function(found) return found.code or found.user_data.lsp.code end, vim.diagnostic.get(0))
  io.stdout:write(label .. ": " .. table.concat(codes, " ") .. "\n")
end

show("before", 2)
local line = vim.diagnostic.get(0)[1].lnum
local text = vim.api.nvim_buf_get_lines(0, line, line + 1, true)[1]
vim.api.nvim_buf_set_lines(0, line, line + 1, true, { (text:gsub("invalid_api_key", "tier_required")) })
show("after", 1)
