"""The old home of `DEFAULT_NODES`."""

from proofs_checks.auditing.flows.scope import DEFAULT_NODES

__all__ = ["DEFAULT_NODES"]
