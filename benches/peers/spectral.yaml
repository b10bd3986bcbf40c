# The three checks of errors.yaml.
rules:
  no-errors:
    severity: error
    given: $.paths[*][get,put,post,delete,options,head,patch,trace].responses
    then:
      function: schema
      functionOptions:
        schema: { not: { propertyNames: { pattern: "^[123x]" } } }
  no-message:
    severity: error
    given: $.paths[*][*].responses[?(@property.match(/^[45]/))].content[*].schema
    then: { field: properties.message, function: defined }
  no-retry-after:
    severity: error
    given: $.paths[*][*].responses.429
    then: { field: headers.Retry-After, function: defined }
