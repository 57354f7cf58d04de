"""nbgrader looks for this file in the working directory. The settings are in autograder/."""

load_subconfig("autograder/nbgrader_config.py")
