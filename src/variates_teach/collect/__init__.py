"""From a download of the learning management system (LMS) to class/submitted/."""
