"""The image's health check: fails unless the dashboard answers, under its sub-path if any."""

import os
import sys
from http.client import HTTPConnection

port = int(sys.argv[1]) if len(sys.argv) > 1 else 8501
base = os.environ.get("STREAMLIT_SERVER_BASE_URL_PATH", "").strip("/")
# Unlike urllib, http.client never goes through a proxy that the environment names.
connection = HTTPConnection("127.0.0.1", port, timeout=5)
try:
    connection.request("GET", f"/{base}/_stcore/health" if base else "/_stcore/health")
    answer = connection.getresponse()
    sys.exit(0 if (answer.status, answer.read()) == (200, b"ok") else 1)
except OSError as error:
    sys.exit(f"The dashboard does not answer: {error}")
