"""Whatever a user passes becomes variables here, with no value changed."""
