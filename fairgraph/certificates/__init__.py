"""What a certificate is, and its checker. Nothing here imports a solver."""

from fairgraph.certificates.checker import Verdict, check
from fairgraph.certificates.prices import Prices, price_bound

__all__ = ["Prices", "Verdict", "check", "price_bound"]
