"""One module a paper: its models, its parameter sets and the values that it prints."""
