"""What every language needs to set the form of address, or a person's gender."""
