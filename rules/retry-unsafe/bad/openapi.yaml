openapi: 3.1.0
info: { title: Pets, version: 1.0.0 }
paths:
  /pets/{id}:
    post:
      responses:
        "200": { description: The pet }
        "503":
          description: Try again
          content:
            application/json:
              schema:
                type: object
                required: [code, message]
                properties:
                  code: { const: busy }
                  message: { type: string }
