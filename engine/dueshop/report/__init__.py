"""What a schedule means for the shop: its setups and downtime, each machine's load, and why jobs are late."""

from dueshop.report.lateness import Lateness, lateness
from dueshop.report.machines import (
    DowntimeListing,
    MachineDowntime,
    MachineLoad,
    Setup,
    downtime,
    machine_loads,
    plan_span,
    setups,
)

__all__ = [
    "DowntimeListing",
    "Lateness",
    "MachineDowntime",
    "MachineLoad",
    "Setup",
    "downtime",
    "lateness",
    "machine_loads",
    "plan_span",
    "setups",
]
