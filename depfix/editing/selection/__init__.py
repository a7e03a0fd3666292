"""Stage: weigh the forms that each word of the translation could take."""
