"""Copying work from a learning management system's (LMS) download to class/submitted/."""
