"""`dagfold app`."""

import os
import socket
from argparse import ArgumentParser, Namespace

from causal_core.commands import graph_file
from causal_core.errors import InputError
from causal_core.folders import data_folder
from causal_core.ui.server import access


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="a graph or a workspace to open")
    parser.add_argument(
        "--port", type=int, metavar="N", help="by default, the first free from 8501"
    )
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    parser.add_argument(
        "--address", default="127.0.0.1", help="where to listen; by default on this machine only"
    )
    parser.add_argument(
        "--allow-host",
        action="append",
        default=[],
        metavar="NAME",
        help="also answer to this host name, such as a proxy's; may be repeated",
    )
    parser.add_argument(
        "--share-key", action="store_true", help="let visitors use the environment's API key"
    )
    graph_file.add_reading(parser)


def run(arguments: Namespace) -> None:
    if arguments.port is not None:
        _check_port(arguments.address, arguments.port)
    for host in arguments.allow_host:
        if access.name_in(access.host_in(host)) is None:
            raise InputError(f"--allow-host takes one name, such as dag.example.org, not “{host}”.")
    hosts = [*access.allowed_hosts(), *arguments.allow_host]
    os.environ[access.HOSTS_VARIABLE] = ",".join(hosts)
    if arguments.share_key:
        os.environ[access.KEY_VARIABLE] = "1"
    if arguments.file:
        os.environ["DAGFOLD_OPEN"] = _save_as_work(arguments)
    from causal_core.ui.server import serve

    serve(address=arguments.address, port=arguments.port, open_browser=not arguments.no_browser)


def _check_port(address: str, port: int) -> None:
    if not 1 <= port <= 65535:
        raise InputError(f"The port must be from 1 to 65535, not {port}.")
    try:
        family = socket.AF_INET6 if ":" in address else socket.AF_INET
        socket.create_server((address, port), family=family).close()
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else error.strerror
        raise InputError(f"Cannot listen on {address}, port {port}: {cause}.") from error


def _save_as_work(arguments: Namespace) -> str:
    from causal_core.workspace import Store, new_token, open_content

    opened = graph_file.read_file(arguments, open_content)
    id = new_token()
    Store(data_folder()).save(id, opened.workspace, replacing=None)
    return id
