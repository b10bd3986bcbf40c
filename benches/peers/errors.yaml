# The three checks that all the tools make: an operation has an error response, every error body has `message`,
# and 429 has Retry-After. errlint runs its other default rules too.
errlint: 1
envelope: { fields: { message: string } }
statuses: { 429: { headers: [Retry-After] } }
