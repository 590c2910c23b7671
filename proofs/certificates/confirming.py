"""Handing a certificate to the standalone checker for its version."""

from typing import Any

from graphcodes.proofs import standalone, standalone_matrix

Confirmed = standalone.Confirmed | standalone_matrix.Confirmed
CheckedCode = standalone.Code | standalone_matrix.Code


def confirm(certificate: Any) -> Confirmed:
    """What it proves. Both checkers' objections are raised as those of `standalone`."""
    version = certificate.get("version") if isinstance(certificate, dict) else None
    if type(version) is int and version > max(standalone_matrix.VERSIONS):
        raise standalone.Unreadable(f"version {version} needs a later release of graphcodes")
    if version not in standalone_matrix.VERSIONS:
        return standalone.check(certificate)
    try:
        return standalone_matrix.check(certificate)
    except standalone_matrix.Unreadable as problem:
        raise standalone.Unreadable(str(problem)) from None
    except standalone_matrix.Invalid as problem:
        raise standalone.Invalid(str(problem)) from None


def confirm_file(path: str) -> Confirmed:
    return confirm(standalone.load(path))
