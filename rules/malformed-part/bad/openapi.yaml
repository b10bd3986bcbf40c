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
              schema: { $ref: "#/paths/~1pets~1{id}/get/responses/404" }
