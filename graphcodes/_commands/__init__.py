"""One public function for each command, with its result. The work is done in the packages below."""
