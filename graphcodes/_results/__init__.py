"""What the commands return: frozen results, with their JSON and their wording."""
