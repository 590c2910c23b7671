"""The public function of each command. Its result, and all wording of that, is in `_results`."""
