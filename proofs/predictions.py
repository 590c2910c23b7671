"""What arXiv:1812.00485 predicts. It is shown beside a verdict and never decides one."""

from dataclasses import dataclass

from graphcodes.codes.code.code import Code
from graphcodes.codes.constructions.slopes import Slope, slopes_in
from graphcodes.codes.fields.primes import is_prime, least_factor, order_of_two


@dataclass(frozen=True)
class Prediction:
    """Where n meets the theorem's hypotheses, the code corrects `rho` failures."""

    theorem: str
    rho: int
    rank_formula: str
    rank: int
    objection: str | None  # why n is outside the hypotheses


def not_odd_prime(n: int) -> str | None:
    if not is_prime(n):
        return f"{n} = {least_factor(n)} * {n // least_factor(n)} is not prime"
    return "n must be odd (the paper prints n >= 2, which is an erratum)" if n == 2 else None


def not_primitive(n: int) -> str | None:
    if n < 5:
        return f"{n} is less than 5"
    if order_of_two(n) == n - 1:
        return None
    return not_odd_prime(n) or f"2 has order {order_of_two(n)} modulo {n}, so it is not primitive"


def prediction(code: Code) -> Prediction | None:
    return prediction_for(slopes_in(code), code.n)


def prediction_for(slopes: tuple[Slope, ...] | None, n: int) -> Prediction | None:
    """For C2 and C3, however they are named."""
    if slopes == ():
        return Prediction("Theorem 2", 2, "2n-1", 2 * n - 1, not_odd_prime(n))
    if slopes == (Slope(2),):
        return Prediction("Theorem 5", 3, "3n-2", 3 * n - 2, not_primitive(n))
    return None
