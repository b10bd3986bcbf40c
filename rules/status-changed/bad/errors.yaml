errlint: 1
version: 1.1.0
envelope:
  slug: code
  fields: { code: string, message: string }
statuses:
  4XX: { retryable: false }
errors:
  not_found: { status: 410 }
