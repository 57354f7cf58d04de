"""Records a release's public interface and stored formats, for the tests in tests/promises."""
