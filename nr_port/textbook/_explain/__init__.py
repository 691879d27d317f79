"""The blackboard: a worked explanation for each family of routines."""
