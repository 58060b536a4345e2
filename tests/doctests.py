"""Runs the `>>>` examples of a page or a docstring."""

import doctest


def run_examples(source, names, title, line=0):
    """Fails if there is none, or one prints something else. Returns the names that they leave behind."""
    test = doctest.DocTestParser().get_doctest(source, names, title, title, line)
    report = []
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    result = runner.run(test, out=report.append, clear_globs=False)
    assert result.attempted, f"{title}:{line}: there is no >>> line"
    assert not result.failed, "".join(report)
    return test.globs
