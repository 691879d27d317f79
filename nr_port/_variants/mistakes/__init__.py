"""The known mistakes, each as the answers that it would give. catalogue.py lists them."""
