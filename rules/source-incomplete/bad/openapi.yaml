openapi: 3.1.0
info: { title: Pets, version: 1.0.0 }
paths:
  /pets/{id}:
    get:
      responses:
        "200": { description: The pet }
        4XX:
          description: The request failed
          content:
            application/json:
              schema:
                type: object
                required: [code, message]
                properties:
                  code: { enum: [not_found, conflict] }
                  message: { type: string }
