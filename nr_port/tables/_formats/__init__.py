"""One file a format. Each gives a Table from an open file and the options."""
