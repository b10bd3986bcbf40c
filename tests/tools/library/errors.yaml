errlint: 1
envelope:
  slug: code
  fields: { code: string, message: string }
statuses:
  4XX: { retryable: false }
  422: { other_envelope: { fields: { detail: array? } } }
errors:
  book_not_found: { status: 404 }
  book_on_loan: { status: 409 }
