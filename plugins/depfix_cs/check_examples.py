"""Examples of the built-in checks in Czech, by kind. They run as tests."""

from depfix import CheckExample as Example

_TRAIN = "The train was late. We waited for an hour in the cold station. Then we went home."

EXAMPLES = {
    "number": [
        Example("Stojí to 50 eur.", "It costs $50.", found="50 eur"),
        Example("Dluží 2 biliony eur.", "They owe 2 billion euros.", found="2 biliony eur"),
        Example("Ušli jsme 8 km za dvě hodiny.", "We walked 5 miles in 2 hours."),
        Example("Začíná 12. 5. v 19:30.", "It starts on May 12 at 7:30 pm."),
    ],
    "negation": [
        Example("Zde smíte kouřit.", "You must not smoke here.", found="smíte"),
        Example("Výtah nefunguje.", "The lift works.", found="nefunguje"),
        Example("Je to nemožné.", "It is not possible."),
        Example("Přišel až večer.", "He did not come until the evening."),
    ],
    "omission": [
        Example("Vlak měl zpoždění. Pak jsme šli domů.", _TRAIN, found="We waited for an hour"),
        Example(
            "Vlak měl zpoždění, tak jsme hodinu čekali na studeném nádraží a šli domů.", _TRAIN
        ),
    ],
    "addition": [
        Example("Vlak měl zpoždění. Děkujeme vám za pozornost.", "The train was late.", "Děkujeme"),
        Example("Vlak měl zpoždění. Šli jsme domů.", "The train was late and we went home."),
    ],
    "repetition": [
        Example("Otevřete okno okno.", "Open the window.", found="okno okno"),
        Example("Díky. Díky.", "Thanks. Thank you."),
    ],
    "untranslated": [
        Example("Save your changes", "Save your changes", found="Save your changes"),
        Example("Hraje v Bank of America Stadium.", "He plays at the Bank of America Stadium."),
    ],
    "wrong-language": [
        Example("Ďakujem, môžete zatvoriť okno.", "Thanks, you can close the window.", "Ďakujem"),
        Example("Děkuji, můžete zavřít okno.", "Thanks, you can close the window."),
    ],
    "preface": [
        Example("Zde je překlad: Prší.", "It is raining.", found="Zde je překlad:"),
        Example("Prší. (Note: this is informal.)", "It is raining.", found="(Note:"),
        Example("Poznámka: prší.", "Note: it is raining."),
    ],
    "term": [
        Example("Najal právníka.", "He hired a lawyer.", "právníka", {"lawyer": "advokát"}),
        Example("Najal advokáta.", "He hired a lawyer.", glossary={"lawyer": "advokát"}),
    ],
    "markup": [
        Example("Máte zpráv.", "You have %d messages.", found="%d"),
        Example("Máte %d zpráv.", "You have %d messages."),
    ],
    "script": [
        Example("Nové hesl\u043e", "New password", found="hesl\u043e"),
        Example("Nové heslo", "New password"),
    ],
    "address": [
        Example(
            "Otevřete účet a zadej heslo.", "Open the account and enter the password.", "zadej"
        ),
        Example("Otevřete účet a zadejte heslo.", "Open the account and enter the password."),
    ],
    "grammar": [
        Example("Odešla bez deštník.", "She left without an umbrella.", found="deštník"),
        Example("Odešla bez deštníku.", "She left without an umbrella."),
    ],
}
