"""The marks as tables, and as the file that each learning management system (LMS) imports."""
