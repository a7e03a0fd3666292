"""The stages that change a translation: weigh its forms, run the rules, and splice the edits in."""
