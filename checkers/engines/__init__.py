"""The independent ways to decide whether a code corrects rho failures."""
