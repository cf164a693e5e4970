"""The app's entry point: `streamlit run app.py`."""

from causal_core.ui import shell

shell.run_app()
