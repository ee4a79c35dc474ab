"""When a machine can work. A calendar has no horizon: it is expanded only where it is asked about."""

from dueshop.calendar.calendar import Calendar, Downtime
from dueshop.calendar.shifts import Shift, Shifts
from dueshop.calendar.stops import Stop

__all__ = ["Calendar", "Downtime", "Shift", "Shifts", "Stop"]
