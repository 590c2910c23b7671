"""One code's verdict and rank as Coq theorems: writing a folder, and checking one."""
