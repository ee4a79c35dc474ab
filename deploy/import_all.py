"""Import every module of Dueshop, which writes its bytecode and shows that nothing it needs is missing."""

import importlib
import pkgutil

for name in (
    "dueshop",
    "dueshop_schemas",
    "dueshop_store",
    "dueshop_gateway",
    "dueshop_worker",
    "dueshop_cli",
):
    for module in pkgutil.walk_packages(importlib.import_module(name).__path__, f"{name}."):
        if not module.name.endswith("__main__"):
            importlib.import_module(module.name)
