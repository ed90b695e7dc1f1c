"""`assess`: whether a flaw is safe, on the failure assessment diagram."""
