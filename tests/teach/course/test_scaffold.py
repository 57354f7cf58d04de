from tests.support import ROOT, run_variates
from variates_teach.course.scaffold import create_course


def test_a_new_course_has_the_template_and_no_class_data(tmp_path):
    run_variates(tmp_path, "init", "a/new course")
    folder = tmp_path / "a" / "new course"
    assert {path.name for path in folder.iterdir()} == {
        *("notebooks", "solutions", "autograder", "docs"),
        *("variates.toml", "nbgrader_config.py", ".gitignore"),
    }
    name = "solutions/hw04/hw04.ipynb"
    assert (folder / name).read_bytes() == (ROOT / name).read_bytes()
    assert "/class/" in (folder / ".gitignore").read_text().split()
    assert not list(folder.rglob("__pycache__"))


def test_init_again_restores_what_is_missing_and_changes_nothing_else(tmp_path):
    course = create_course(tmp_path)
    (tmp_path / "variates.toml").write_text("# mine")
    (tmp_path / "nbgrader_config.py").unlink()
    (tmp_path / ".gitignore").unlink()
    (tmp_path / ".gitignore").symlink_to(tmp_path / "nowhere")
    result = run_variates(course.root, "init", ".")
    assert "Kept your variates.toml" in result.stdout and "Wrote 1 file" in result.stdout
    assert (tmp_path / "variates.toml").read_text() == "# mine"
    assert (tmp_path / "nbgrader_config.py").is_file()
    assert (tmp_path / ".gitignore").is_symlink() and not (tmp_path / "nowhere").exists()


def test_a_file_in_the_way_stops_init_before_it_writes(tmp_path):
    (tmp_path / "autograder").write_text("mine")
    for folder in (".", "autograder"):
        assert "autograder is in the way" in run_variates(tmp_path, "init", folder, expect=1).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["autograder"]
