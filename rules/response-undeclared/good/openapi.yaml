openapi: 3.1.0
info: { title: Pets, version: 1.0.0 }
paths:
  /pets/{id}:
    get:
      responses:
        "200": { description: The pet }
        "404":
          description: No such pet
          content:
            application/json:
              schema:
                type: object
                required: [code, message]
                properties:
                  code: { const: not_found }
                  message: { type: string }
