"""Results as HTML: a report to hand on, and tables in a notebook."""
