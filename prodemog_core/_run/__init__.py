"""From the installed plugins and a call to a rendered result."""
