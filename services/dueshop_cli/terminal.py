"""Messages on standard error, in which a user's text can neither move the cursor nor pass for markup."""

import sys


def printable(text: str) -> str:
    """The text with each control character spelt out, as in `\\x1b`."""
    if text.isprintable():
        return text
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def tell(message: str) -> None:
    print(printable(message), file=sys.stderr, flush=True)


def complain(message: str) -> None:
    tell(f"error: {message}")
