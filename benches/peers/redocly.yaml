# The three checks of errors.yaml, and nothing that would slow Redocly down.
rules:
  operation-4xx-response: error
  response-contains-property: { severity: error, names: { 4XX: [message], 5XX: [message] } }
  response-contains-header: { severity: error, names: { "429": [Retry-After] } }
  no-unresolved-refs: error
