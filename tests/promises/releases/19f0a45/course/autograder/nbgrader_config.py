"""nbgrader's configuration for this course. Add your own settings at the end."""

from pathlib import Path

from traitlets.config import Config

from variates_teach.nbgrader_setup import nbgrader_config

c: Config = get_config()
c.merge(nbgrader_config(Path(__file__).resolve().parent.parent))
