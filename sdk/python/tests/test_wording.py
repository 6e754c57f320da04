import numpy as np

from conftest import in_typescript
from reality_ledger.wording import p_text, probability, quantity


def test_a_quantity_is_spelled_as_the_server_spells_it():
    rng = np.random.default_rng(1)
    edges = [0, 5, 5.4, 1.005, 1.125, 0.9996, 99.96, 100.5, 12345.5, 1e-6, 9.999e-7, 2.5e-8, 1e9, 1.125e9]
    ties = [float(f"{digits}5e{power}") for digits in range(100, 1000, 37) for power in range(-12, 8)]
    sizes = [*edges, *ties, *(10 ** rng.uniform(-12, 12, 500)).tolist()]
    figures = [sign * size for size in sizes for sign in (1, -1.0)]
    assert [quantity(x) for x in figures] == in_typescript("wording", "quantity", figures)


def test_a_p_value_is_spelled_as_the_server_spells_it():
    edges = [None, 0, 9.9e-6, 1e-5, 0.00095, 0.0495, 0.05, 0.0505, 0.0625, 0.9995, 1]
    figures = [*edges, *(k / (B + 1) for B in (999, 1000, 1999, 99_999) for k in range(1, 1001))]
    assert [probability(p) for p in figures] == in_typescript("wording", "probability", figures)
    assert [p_text(p) for p in figures] == in_typescript("wording", "pText", figures)
