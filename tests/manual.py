"""The pages of the manual, taken apart. As a program, it runs the Python of the page named."""

import doctest
import re
import sys
import textwrap
from pathlib import Path
from typing import NamedTuple

FENCE = re.compile(r"^( *)```(\S*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)


class Block(NamedTuple):
    language: str
    line: int  # of the opening fence, from 1
    code: str


def blocks(page, *languages):
    """Return the code blocks of a page that are in one of the languages, or else all."""
    text = page.read_text("utf-8")
    found = [
        Block(fence[2], text.count("\n", 0, fence.start()) + 1, textwrap.dedent(fence[3]))
        for fence in FENCE.finditer(text)
    ]
    return [block for block in found if not languages or block.language in languages]


def prose(page):
    return FENCE.sub("", page.read_text("utf-8"))


def run_examples(page):
    """Run the blocks in order, as one main module, and check what sessions show as output."""
    main = sys.modules["__main__"] = type(sys)("__main__")
    for block in blocks(page, "python", "pycon"):
        if block.code.startswith(">>>"):
            session = doctest.DocTestParser().get_doctest(
                block.code, {}, page.name, str(page), block.line
            )
            session.globs = vars(main)
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
            if runner.run(session, clear_globs=False).failed:
                sys.exit(1)
        else:
            exec(compile("\n" * block.line + block.code, page, "exec"), vars(main))


if __name__ == "__main__":
    run_examples(Path(sys.argv[1]))
