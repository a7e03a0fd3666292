"""Examples of the built-in checks in Bulgarian, by kind. They run as tests."""

from depfix import CheckExample as Example

EXAMPLES = {
    "number": [
        Example("Струва 50 лева.", "It costs 50 euros.", found="50 лева"),
        Example("Тя е на двайсет и пет години.", "She is 25 years old."),
    ],
    "negation": [
        Example("Асансьорът работи.", "The lift does not work.", found="работи"),
        Example("Нямам време.", "I do not have time."),
    ],
    "wrong-language": [
        Example("Спасибо, вы можете закрыть это окно.", "Thanks, you can close it.", "Спасибо"),
        Example("Благодаря, можете да затворите прозореца.", "Thanks, you can close the window."),
    ],
}
