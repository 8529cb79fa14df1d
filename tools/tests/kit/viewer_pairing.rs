//! Which answer the page puts with which input. These need a browser too.

use crate::browser::Page;
use crate::folder::{ANSWER, Folder, INPUT};
use tools::grid::Walls;

/// One robot, so many cells left of its goal, and the answer that brings it there.
fn case(cells: usize) -> [String; 2] {
    let walls = Walls::default();
    [format!("30 1\n0 0 0 {cells}\n{walls}"), format!("{walls}0\n{}", "i 0 R\n".repeat(cells))]
}

/// Starts from the pair of `case(1)`, and gives each text by itself: pasted, and then dropped.
fn check(page: &Page, texts: &[&str], score: &str, also: impl Fn()) {
    for is_dropped in [false, true] {
        page.paste(&case(1).concat());
        for text in texts {
            match is_dropped {
                true => page.drop_files(&[("pasted text", text.as_bytes())]),
                false => page.paste(text),
            }
        }
        assert_eq!(page.text("score").split(" ·").next(), Some(score));
        also();
    }
}

#[test]
#[ignore = "needs a browser"]
fn an_answer_that_comes_before_its_input_is_judged_on_that() {
    let page = Page::of(&Folder::new());
    let ([second, _], [third, to_third]) = (case(2), case(3));
    let illegal = format!("{ANSWER}g 0 X");
    check(&page, &[&illegal], "Score 0", || assert!(page.is_drawn("waiting")));
    check(&page, &[&illegal, INPUT], "Score 0", || {
        let reason = "pasted text: line 161: a direction is U, D, L or R: found \"X\"";
        assert!(
            page.text("reason") == reason && !page.is_drawn("waiting"),
            "{}",
            page.text("reason")
        );
    });
    let has_no_fault = || assert_eq!(page.text("reason"), "");
    check(&page, &[&second, &to_third, &third], "Score 3", has_no_fault);
    check(&page, &[&second, ANSWER, INPUT], "Score 109100", has_no_fault);
}

#[test]
#[ignore = "needs a browser"]
fn a_new_input_ends_any_other_answer() {
    let page = Page::of(&Folder::new());
    let ([_, to_first], [second, to_second], [third, to_third]) = (case(1), case(2), case(3));
    let illegal_pair = format!("{third}{to_third}g 0 X");
    for texts in [
        &[&*to_first, &second][..],
        &[&to_third, &second],
        &[&to_second, &second, &third],
        &[&illegal_pair, &second],
    ] {
        check(&page, texts, "No score", || assert!(page.is_drawn("request")));
    }
    page.press("o");
    assert!(page.is_drawn("rule"));
}

#[test]
#[ignore = "needs a browser"]
fn a_stray_text_is_refused_and_the_case_stays() {
    let page = Page::of(&Folder::new());
    for stray in ["142", "30 5\n", "Score = 142\n", &INPUT[..900]] {
        check(&page, &[stray], "Score 1", || assert!(page.is_drawn("refusal")));
    }
    let [second, to_second] = case(2);
    check(&page, &[&to_second, "142", &second], "Score 2", || assert!(!page.is_drawn("refusal")));
}
