"""`streamlit run SCRIPT`, with Streamlit's look-ups of this machine's address only recorded."""

import sys

from streamlit import net_util
from streamlit.web import cli

RECORD = "An address was looked up."

if __name__ == "__main__":
    net_util.get_external_ip = net_util.get_internal_ip = lambda: print(RECORD, flush=True)
    port = sys.argv[sys.argv.index("--port") + 1]
    flags = ["--server.address=127.0.0.1", f"--server.port={port}", "--server.headless=true"]
    cli.main(["run", sys.argv[1], *flags, "--browser.gatherUsageStats=false"])
