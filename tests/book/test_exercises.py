"""A student works an exercise in the page."""

from playwright.sync_api import expect


def test_hints_unfold_without_javascript(visit):
    exercise = visit("book/problem", java_script_enabled=False).locator("#exercise-1-easy")
    expect(exercise.locator(".tag_answer .exercise-reply")).to_contain_text("Not yet tried")
    expect(exercise.locator("details.hint p")).to_be_hidden()
    exercise.get_by_text("Hint", exact=True).press("Enter")
    expect(exercise.locator("details.hint p")).to_be_visible()
    expect(exercise.locator("details.solution p").first).to_be_hidden()


def test_replies_and_what_is_done(live):
    page = live("book/problem.html")
    exercise, tally = page.locator("#exercise-1-easy"), page.locator(".exercise-tally")
    cell, solution = exercise.locator(".tag_answer"), exercise.locator("details.solution")
    blank = cell.locator("textarea").input_value()

    def run(cell):
        cell.get_by_role("button", name="Run").click()
        cell.get_by_role("button", name="Run").wait_for()

    def reply_to(answer):
        cell.locator("textarea").fill(blank.replace("...", answer))
        run(cell)
        return cell.locator(".exercise-reply").inner_text()

    assert "ZeroDivisionError: division by zero in line 2" in reply_to("1 / 0")
    assert "Nearly right" in reply_to("(n + a_k) / 2")
    solution.locator("summary").click()
    run(solution)
    expect(solution.locator(".exercise-reply")).to_contain_text("accepts")
    assert "Not yet tried" in reply_to("...")
    expect(tally).to_contain_text("0 of")

    assert "✓ Right" in reply_to("(n - a_k) / 2")
    page.reload()
    expect(tally).to_contain_text("1 of")
    expect(exercise.locator("h3")).to_contain_text("done")
    expect(page.locator("h3 .exercise-done")).to_have_count(1)
    expect(page.locator(".toc-entry .exercise-done").first).to_be_attached()
    expect(cell.get_by_text("Not yet tried")).to_be_hidden()
    cell.get_by_role("button", name="Reset").click()
    expect(tally).to_contain_text("0 of")
    expect(page.locator(".exercise-done")).to_have_count(0)
