"""Serves the API on loopback, and records it as plain YAML, as JSON and with gzip."""

import http.client
import socket
import sys
import threading

import uvicorn
import vcr
from fastapi.middleware.gzip import GZipMiddleware
from main import app

app.add_middleware(GZipMiddleware, minimum_size=1)
listener = socket.create_server(("127.0.0.1", 0))
server = uvicorn.Server(uvicorn.Config(app, log_level="error"))
threading.Thread(target=server.run, args=([listener],), daemon=True).start()

CASSETTES = [("plain.yaml", "yaml", "identity"), ("plain.json", "json", "identity"), ("gzip.yaml", "yaml", "gzip")]
for name, serializer, encoding in CASSETTES:
    with vcr.use_cassette(name, serializer=serializer):
        for book in ["1", "2", "x"]:
            connection = http.client.HTTPConnection(*listener.getsockname())
            headers = {"Accept-Encoding": encoding, "Authorization": sys.argv[1]}
            connection.request("DELETE", f"/books/{book}?key={sys.argv[1]}", headers=headers)
            connection.getresponse().read()
