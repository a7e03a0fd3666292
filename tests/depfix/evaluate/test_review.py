"""The report in a real browser, `apply`, and the blind comparison."""

import csv
import json
import shutil

import pytest

from depfix import Edit, Result
from depfix.evaluate.blind import agreement, sign_test
from depfix.report.page import render_page

SCRIPT = "</script><script>document.title='run'</script> 😀"


@pytest.fixture(scope="module")
def browser():
    executable = shutil.which("chromium") or shutil.which("chromium-browser")
    if executable is None:
        pytest.skip("needs Chromium on the PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable)


@pytest.fixture
def page(browser):
    page, problems = browser.new_page(), []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("request", lambda request: request.url.startswith("http") and problems.append(request))
    yield page
    page.close()
    assert not problems


@pytest.fixture
def files(write):
    write("source.txt", f"The government supports the new reform.\n{SCRIPT} In the water.\n")
    write("mt.txt", f"Vláda podporuje nová reforma.\n{SCRIPT} V vodě.\n")
    write("reference.txt", "Vláda podporuje novou reformu.\nVe vodě.\n")
    return "-p", "en-cs", "-s", "source.txt", "mt.txt"


def test_review_in_the_page_then_apply(command, files, page, tmp_path):
    command("report", *files, "-r", "reference.txt", "-o", "report.html")
    page.goto((tmp_path / "report.html").as_uri())
    assert page.title() == "Depfix report"
    assert "chrf" in page.inner_text("#scores")
    assert page.locator("ins").all_inner_texts() == ["novou", "reformu", "Ve"]
    assert page.locator(".diff").last.inner_text() == f"{SCRIPT} VVe vodě."

    page.locator("summary").first.click()
    page.wait_for_selector("svg")
    labels = page.locator("svg text").evaluate_all("nodes => nodes.map(n => n.firstChild.data)")
    assert {"government", "reforma", "nsubj"} <= set(labels)
    page.select_option("#rule", "vocalization")
    assert page.locator("article").count() == 1
    page.select_option("#rule", "")
    page.fill("#confidence", "1")
    assert page.locator("article").count() == 0
    page.fill("#confidence", "0")

    page.locator("input[type=checkbox]").first.uncheck()
    with page.expect_download() as download:
        page.click("#save")
    download.value.save_as(tmp_path / "decisions.jsonl")
    applied = command("apply", "--decisions", "decisions.jsonl", "mt.txt")
    assert applied.out == f"Vláda podporuje nová reforma.\n{SCRIPT} Ve vodě.\n"


def test_findings_are_marked_counted_and_filtered(command, write, page, tmp_path):
    rows = [
        ("😀 Enter your password.", "😀 Zadejte své heslo."),
        ("😀 Do not delete the file.", "😀 Smažte soubor."),
        ("Enter your name.", "Zadej své jméno."),
        ("Hello, <img src=x>.", "Dobrý den."),
    ]
    path = write("a.tsv", "".join(f"{source}\t{mt}\n" for source, mt in rows))
    command("report", "-p", "en-cs", "--only", "stutter", path, "-o", "report.html")
    page.goto((tmp_path / "report.html").as_uri())
    assert page.locator(".finding b").all_inner_texts() == [
        "warning: negation",
        "warning: address",
        "error: markup",
    ]
    assert page.locator("mark").all_inner_texts() == ["not delete", "Smažte", "Zadej", "<img"]
    assert page.locator("img").count() == 0
    page.click("#kinds button:has-text('address')")
    assert page.locator("dd").all_inner_texts() == list(rows[2])


def test_a_large_report_draws_one_page_at_a_time(page, write):
    results = [
        Result("b", "a", (Edit(f"rule-{n % 7}", 0, 1, "a", "b", "why", 0.9),)) for n in range(3000)
    ]
    page.goto(write("report.html", render_page("mt", "", results, None, {})).as_uri())
    page.click("#next")
    assert (page.locator("article").count(), page.inner_text("#page")) == (50, "Page 2 of 60")


def test_the_log_replays_exactly_and_only_on_its_own_text(command, files, write):
    fixed = command("fix", *files, "--edits", "log")
    assert command("apply", "--edits", "log", "mt.txt").stdout == fixed.stdout
    wrong = command("apply", "--edits", "log", "reference.txt", ok=False)
    assert "log:1: the text does not have 'nová'" in wrong.err
    assert (
        "is for segment 1, but"
        in command("apply", "--edits", "log", write("empty", ""), ok=False).err
    )


def test_blind_comparison(command, write, tmp_path):
    write("mt.txt", "same\n" + "".join(f"=1+1 old {n}\n" for n in range(10)))
    write("fixed.txt", "same\n" + "".join(f"new {n}\n" for n in range(10)))
    command("compare", "export", "mt.txt", "fixed.txt", "-o", "sheet.csv", "--key", "key.json")
    header, *rows = csv.reader((tmp_path / "sheet.csv").read_text("utf-8-sig").splitlines())
    assert {cell[:3] for row in rows for cell in row[3:5]} == {"'=1", "new"}
    assert 0 < sum(row[3][0] == "n" for row in rows) < len(rows) == 10

    def judge(name, verdicts):
        answers = [
            {"+": "AB", "-": "BA", "=": "=="}[v][row[4][0] == "n"]
            for row, v in zip(rows, verdicts, strict=True)
        ]
        filled = [header, *([*row[:5], answer] for row, answer in zip(rows, answers, strict=True))]
        return write(name, "\n".join(map(";".join, filled)))

    sheets = judge("one.csv", "++++++++-="), judge("two.csv", "+++++++--=")
    summary = json.loads(command("compare", "score", "--key", "key.json", *sheets, "--json").out)
    assert summary["judges"][str(sheets[0])] == {
        "better": 8,
        "worse": 1,
        "indefinite": 1,
        "p_value": 0.0195,
    }
    assert summary["agreement"][0]["all"] == {"items": 10, "agreement": 0.9, "kappa": 0.756}
    write("one.csv", "item,better\n1,maybe\n")
    assert (
        "one.csv:2: 'maybe' is no answer"
        in command("compare", "score", "--key", "key.json", "one.csv", ok=False).err
    )


def test_statistics():
    assert sign_test(5, 0) == 1 / 32
    assert agreement([("a", "a"), ("a", "b"), ("b", "a"), ("b", "b")])["kappa"] == 0
