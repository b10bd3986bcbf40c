errlint: 1
envelope:
  slug: code
  fields: { code: string, message: string }
slug_case: snake_case
statuses:
  4XX: { retryable: false }
errors:
  notFound: { status: 404 }
