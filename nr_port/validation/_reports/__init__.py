"""The outcome, as a summary, JSON, JUnit XML, HTML, known failures or vectors."""
