"""The web server around the pages: what it checks before a request reaches Streamlit."""
