"""Every known way to get a figure, each written once: the conventions, which are right, and the
mistakes, which are not. Each is a function of a `Truth`, the exact quantities of one input.
"""
