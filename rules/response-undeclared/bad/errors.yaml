errlint: 1
envelope:
  slug: code
  fields: { code: string, message: string }
statuses:
  4XX: { retryable: false }
errors:
  not_found: { status: 404 }
  pet_adopted: { status: 409 }
