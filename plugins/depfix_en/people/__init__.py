"""What an English source tells of the people in it. Nothing here depends on the target language."""

from depfix_en.people.addressee import addressee_gender, mentions_addressee
from depfix_en.people.several import several_addressed
from depfix_en.people.subjects import (
    Role,
    is_advised,
    is_command,
    is_ordered,
    linked_role,
    speaks_of_past,
    subject_pronoun,
    subject_role,
    subject_roles,
)

__all__ = [
    "Role",
    "addressee_gender",
    "is_advised",
    "is_command",
    "is_ordered",
    "linked_role",
    "mentions_addressee",
    "several_addressed",
    "speaks_of_past",
    "subject_pronoun",
    "subject_role",
    "subject_roles",
]
