def test_a_book_on_loan_stays(client):
    assert client.delete("/books/1").status_code == 409


def test_an_unknown_book_is_not_found(client):
    assert client.delete("/books/2").json()["code"] == "book_not_found"
