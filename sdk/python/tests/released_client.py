"""Run with release 0.2.0's package: a whole story in a new project, then each way into a later one."""

import json
import sys
from pathlib import Path

import numpy as np

import reality_ledger as rl

slug, later, later_export = sys.argv[1:]
noise = np.random.default_rng(1).normal(0, 0.01, (20, 120))
shown, sealed = ({f"m{k}": noise[k] for k in range(first, first + 10)} for first in (0, 10))
ledger = rl.Ledger()

project = ledger.create_project(
    slug, title="Released", input="performance", T=120, B=100, holdout=40, measures=["sharpe", "mean"]
)
project.submit(shown)
project.reveal(project.submit_sealed(sealed, secret="secret").index, sealed, secret="secret")
closed = project.close("Done")
audit = rl.verify(project.export("export"), key=project.key)

errors = {}
for name, attempt in {
    "submit": lambda: ledger.project(later).submit(shown),
    "seal": lambda: ledger.project(later).submit_sealed(sealed, secret="later-secret"),
    "export": lambda: ledger.project(later).export("later-export"),
    "verify": lambda: ledger.project(later).verify(),
    "verify offline": lambda: rl.verify(later_export),
}.items():
    try:
        attempt()
    except rl.LedgerError as error:
        errors[name] = str(error)

found = {"package": rl.__file__, "pValue": closed.state.p_value, "audit": audit.raw, "errors": errors}
Path("found.json").write_text(json.dumps(found))
