"""The app's entry point: `streamlit run app.py`."""

import streamlit as st

from causal_core.ui import server

# Streamlit imports this file once for the server, and then runs it for every page.
if __name__ == "__main__":
    from causal_core.ui import shell

    shell.run_app()
else:
    app = st.App(__file__, **server.app_options())
