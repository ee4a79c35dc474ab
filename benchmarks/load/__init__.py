"""The service under load, on loopback. See docs/sizing.md."""
