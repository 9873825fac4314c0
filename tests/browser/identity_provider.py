"""A minimal OIDC provider on loopback, which signs everyone in as one user."""

import json
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

from joserfc import jwt
from joserfc.jwk import RSAKey


@contextmanager
def identity_provider(*, client, name, lifetimes):
    """Each sign-in gets a token that lasts the next of `lifetimes`, in seconds."""
    lifetimes = iter(lifetimes)
    key, asked = RSAKey.generate_key(2048, auto_kid=True), {}

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            address = urlsplit(self.path)
            if address.path == "/authorize":
                asked.update(parse_qsl(address.query))
                self.send_response(302)
                query = urlencode({"code": "code", "state": asked["state"]})
                self.send_header("Location", f"{asked['redirect_uri']}?{query}")
                self.end_headers()
            elif address.path == "/keys":
                self.answer(keys=[key.as_dict(private=False)])
            else:
                self.answer(
                    issuer=issuer,
                    authorization_endpoint=f"{issuer}/authorize",
                    token_endpoint=f"{issuer}/token",
                    jwks_uri=f"{issuer}/keys",
                )

        def do_POST(self):
            self.rfile.read(int(self.headers["Content-Length"]))
            now = int(time.time())
            claims = {"iss": issuer, "aud": client, "sub": "1", "name": name}
            claims |= {"iat": now, "exp": now + next(lifetimes), "nonce": asked["nonce"]}
            token = jwt.encode({"alg": "RS256", "kid": key.kid}, claims, key)
            self.answer(access_token="token", token_type="Bearer", id_token=token)

        def answer(self, **body):
            self.send_response(200)
            self.send_header("Content-Type", "application/json")
            self.end_headers()
            self.wfile.write(json.dumps(body).encode())

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        issuer = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield issuer
        finally:
            server.shutdown()
