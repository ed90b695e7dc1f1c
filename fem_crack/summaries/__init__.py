"""Results as tables and sentences, for the terminal, notebooks and reports alike."""
