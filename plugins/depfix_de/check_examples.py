"""Examples of the built-in checks in German, by kind. They run as tests."""

from depfix import CheckExample as Example

_TRAIN = "The train was late. We waited for an hour in the cold station. Then we went home."
_OPEN = "Open your account and enter your password."

EXAMPLES = {
    "number": [
        Example("Es kostet 50 Euro.", "It costs $50.", found="50 Euro"),
        Example("Sie schulden 2 Billionen Euro.", "They owe 2 billion euros.", "2 Billionen"),
        Example("Es kamen einundzwanzig Gäste.", "21 guests came."),
        Example("Es wiegt 1.250,5 Gramm.", "It weighs 1,250.5 grams."),
    ],
    "negation": [
        Example("Löschen Sie die Datei.", "Do not delete the file.", found="Löschen"),
        Example("Das ist unmöglich.", "That is not possible."),
    ],
    "omission": [
        Example("Der Zug hatte Verspätung. Dann gingen wir heim.", _TRAIN, found="We waited"),
        Example("Der Zug hatte Verspätung.", "The train was late."),
    ],
    "repetition": [
        Example("Öffnen Sie das Fenster Fenster.", "Open the window.", found="Fenster Fenster"),
        Example("Die Frau, die die Tür öffnet, wartet.", "The woman who opens the door waits."),
    ],
    "untranslated": [
        Example("Save your changes", "Save your changes", found="Save your changes"),
        Example("Er spielt im Bank of America Stadium.", "He plays at Bank of America Stadium."),
    ],
    "preface": [
        Example("Hier ist die Übersetzung: Es regnet.", "It is raining.", found="Hier ist"),
        Example("Hinweis: Es regnet.", "Note: it is raining."),
    ],
    "term": [
        Example("Er öffnet den Ordner.", "He opens the folder.", "Ordner", {"folder": "Mappe"}),
        Example("Er öffnet die Mappe.", "He opens the folder.", glossary={"folder": "Mappe"}),
    ],
    "address": [
        Example("Öffnen Sie Ihr Konto und geben Sie dein Passwort ein.", _OPEN, found="dein"),
        Example("Öffnen Sie Ihr Konto und geben Sie Ihr Passwort ein.", _OPEN),
    ],
    "grammar": [
        Example("Er kam mit der Zug.", "He came by train.", found="der"),
        Example("Er kam mit dem Zug.", "He came by train."),
    ],
}
