"""The stepper's web page, and the listings that it shares with the manual."""
