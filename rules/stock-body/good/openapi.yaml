openapi: 3.1.0
info: { title: Kilns, version: 1.0.0 }
paths:
  /kilns:
    post:
      responses:
        "201": { description: Lit. }
        "409":
          description: The kiln is busy.
          content:
            application/json:
              schema:
                required: [code]
                properties:
                  code: { const: kiln_busy }
        "422":
          description: The request is not valid.
          content:
            application/json:
              schema:
                required: [code]
                properties:
                  code: { const: invalid_request }
