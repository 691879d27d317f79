rules:
  unpinned-uses:
    config:
      # Only GitHub's own actions are used, and those by their major version.
      policies:
        actions/*: ref-pin
