"""The command `python -m reality_ledger`."""

import argparse
import json
import sys
from collections.abc import Sequence
from pathlib import Path

from .errors import InputError, VerificationError
from .verify import verify
from .wording import printable


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs the command. The status is 1 for an export that does not verify, and 2 for a bad call."""
    parser = argparse.ArgumentParser(prog="python -m reality_ledger")
    command = parser.add_subparsers(dest="command", required=True).add_parser(
        "verify",
        help="replay an export",
        description="Replay an export offline and print its p-values. Recorded tests are not rerun.",
    )
    command.add_argument("folder", metavar="DIR", type=Path, help="the export")
    command.add_argument("--key", help="the log's verifier key, from a source that you trust")
    command.add_argument(
        "--checkpoint", metavar="FILE", type=Path, help="an earlier checkpoint or receipt that it must extend"
    )
    command.add_argument("--json", action="store_true", help="print the findings as JSON")
    options = parser.parse_args(arguments)
    try:
        audit = verify(options.folder, key=options.key, checkpoint=options.checkpoint)
    except InputError as error:
        command.error(str(error))
    except VerificationError as error:
        if options.json:
            print(json.dumps({"verified": False, "error": str(error)}, indent=2))
        print(f"Not verified. {printable(str(error))}", file=sys.stderr)
        return 1
    text = json.dumps({"verified": True, **audit.raw}, indent=2) if options.json else repr(audit)
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding))
    return 0


if __name__ == "__main__":
    sys.exit(main())
