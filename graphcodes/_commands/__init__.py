"""One public function for each command. The work is done in the packages below."""
