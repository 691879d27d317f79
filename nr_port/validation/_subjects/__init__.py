"""Who answers: a function, a program or compiled code, and the child process that holds it."""
