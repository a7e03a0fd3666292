"""Examples of the built-in checks in Russian, by pair and kind. They run as tests."""

from depfix import CheckExample as Example

FROM_ENGLISH_EXAMPLES = {
    "number": [
        Example("Цены выросли на 5 пунктов.", "Prices rose by 5%.", found="5"),
        Example("Ей двадцать пять лет.", "She is 25 years old."),
    ],
    "negation": [
        Example("Он никогда курил.", "He never smoked.", found="курил"),
        Example("Файл отсутствует.", "The file does not exist."),
    ],
    "wrong-language": [
        Example("Дякую, ви можете зачинити вікно.", "Thanks, you can close the window.", "Дякую"),
        Example("Спасибо, вы можете закрыть окно.", "Thanks, you can close the window."),
    ],
    "preface": [
        Example("Вот перевод: Идёт дождь.", "It is raining.", found="Вот перевод:"),
        Example("Перевод: Анна Ли", "Translation: Anna Lee"),
    ],
    "script": [
        Example("Он пришёл c другом.", "He came with a friend.", found="c"),
        Example("Витамин C полезен.", "Vitamin C is good for you."),
    ],
}
INTO_ENGLISH_EXAMPLES = {
    "negation": [
        Example("The lift works.", "Лифт не работает.", found="works"),
        Example("The lift is out of order.", "Лифт не работает."),
    ],
    "untranslated": [
        Example("He bought a самокат.", "Он купил самокат.", found="самокат"),
        Example("He bought a scooter.", "Он купил самокат."),
    ],
}
