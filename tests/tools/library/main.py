"""An API whose `DELETE` raises a 409 that it does not declare."""

from typing import Literal

from fastapi import FastAPI, HTTPException
from fastapi.responses import JSONResponse
from pydantic import BaseModel

app = FastAPI()


class BookNotFound(BaseModel):
    code: Literal["book_not_found"]
    message: str


@app.exception_handler(HTTPException)
def send_envelope(_request, error):
    return JSONResponse({"code": error.detail, "message": "No."}, status_code=error.status_code)


@app.delete("/books/{book_id}", responses={404: {"model": BookNotFound}})
def delete_book(book_id: int):
    if book_id == 1:
        raise HTTPException(409, "book_on_loan")
    raise HTTPException(404, "book_not_found")
