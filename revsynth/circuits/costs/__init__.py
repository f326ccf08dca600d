"""What gates and circuits cost under each objective."""
