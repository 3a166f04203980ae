"""`python -m ihaohho_nb` is the command `ihaohho-nb`."""

from .cli import main

if __name__ == "__main__":
    raise SystemExit(main())
