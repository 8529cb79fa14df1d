//! The page holds one input and one answer, and judges that pair. These need a browser too.

use crate::browser::Page;
use crate::folder::{ANSWER, Folder, INPUT};
use crate::viewer::small_case;
use tools::grid::Walls;

const ANSWER_IS_OLDER: &str = "The answer is older than the input. Clear answer";
const INPUT_IS_OLDER: &str = "The input is older than the answer. Clear input";

/// One robot, so many cells left of its goal, and the answer that brings it there.
pub fn case(cells: usize) -> [String; 2] {
    let walls = Walls::default();
    [format!("30 1\n0 0 0 {cells}\n{walls}"), format!("{walls}0\n{}", "i 0 R\n".repeat(cells))]
}

/// The names of the pair that the page holds, and its score.
pub fn verdict(page: &Page) -> String {
    let score = page.text("score");
    format!("{}: {}", page.text("title"), score.split(" ·").next().unwrap())
}

#[test]
#[ignore = "needs a browser"]
fn a_new_text_replaces_only_its_own_kind_and_the_older_one_is_named() {
    let page = Page::of(&Folder::new());
    let [second, to_second] = case(2);
    let [third, to_third] = case(3);
    assert!(!page.is_drawn("older"));
    page.paste(&second);
    assert_eq!(verdict(&page), "out.txt on pasted input: Score 0");
    for (text, score, older) in [
        // A pair that brings every robot home belongs together, whichever text came first.
        (&to_second, 2, ""),
        (&third, 102, ANSWER_IS_OLDER),
        (&second, 2, ""),
        (&to_third, 103, INPUT_IS_OLDER),
        (&third, 3, ""),
    ] {
        page.paste(text);
        assert_eq!(verdict(&page), format!("pasted answer on pasted input: Score {score}"));
        assert_eq!(page.shown_text("older"), older);
    }
    page.drop_files(&[("2.in", second.as_bytes())]);
    assert_eq!(verdict(&page), "pasted answer on 2.in: Score 103");
    page.drop_files(&[("2.out", to_second.as_bytes())]);
    assert_eq!(verdict(&page), "2.out on 2.in: Score 2");
    page.drop_files(&[("3.txt", third.as_bytes()), ("3.txt", to_third.as_bytes())]);
    assert_eq!(verdict(&page), "answer 3.txt on input 3.txt: Score 3");
}

#[test]
#[ignore = "needs a browser"]
fn the_older_text_can_be_cleared() {
    let page = Page::of(&Folder::new());
    let [second, to_second] = case(2);
    page.paste(&second);
    page.click("#clear");
    assert_eq!(verdict(&page), "no answer on pasted input: No score");
    assert!(page.is_drawn("request") && page.is_drawn("board") && !page.is_drawn("older"));
    page.paste(INPUT);
    assert_eq!(verdict(&page), "no answer on pasted input: No score");
    assert!(!page.is_drawn("older"));

    page.paste(&to_second);
    page.click("#clear");
    assert_eq!(verdict(&page), "pasted answer on no input: No score");
    assert!(page.is_drawn("input-request") && !page.is_drawn("board") && !page.is_drawn("older"));
    page.paste(&second);
    assert_eq!(verdict(&page), "pasted answer on pasted input: Score 2");
}

#[test]
#[ignore = "needs a browser"]
fn the_answer_that_vis_could_not_score_plays_on_the_mended_input() {
    let [wrong_input, _] = case(1);
    for (input, at_first, reason) in [
        (&INPUT[..900], "No score", "in.txt: line "),
        (&wrong_input, "Score 0", "out.txt: line 60: "),
    ] {
        let folder = Folder::new();
        folder.write("in.txt", input);
        let page = Page::of(&folder);
        assert_eq!(verdict(&page), format!("out.txt on in.txt: {at_first}"));
        assert!(page.text("reason").starts_with(reason), "{}", page.text("reason"));
        page.paste(INPUT);
        assert_eq!(verdict(&page), "out.txt on pasted input: Score 109100");
        assert_eq!(page.text("reason"), "");
        page.press("End");
        assert!(page.text("command").starts_with("Command 100 of 100"));
    }
}

#[test]
#[ignore = "needs a browser"]
fn a_text_that_vis_could_not_read_keeps_its_reason_until_it_is_replaced() {
    let folder = Folder::new();
    folder.write("out.txt", b"\xff");
    let page = Page::of(&folder);
    page.paste(INPUT);
    assert!(page.text("reason").starts_with("out.txt: line 1: not UTF-8 text"));
    drop(page);

    folder.write("in.txt", "31 1\n");
    let page = Page::of(&folder);
    page.paste(ANSWER);
    assert!(page.text("reason").starts_with("in.txt: line 1: the board size N must be 30"));
    page.paste(INPUT);
    assert_eq!(verdict(&page), "pasted answer on pasted input: Score 109100");
}

#[test]
#[ignore = "needs a browser"]
fn an_answer_that_comes_before_its_input_is_judged_on_that() {
    let folder = Folder::new();
    folder.write("in.txt", &case(1)[0]);
    let page = Page::of(&folder);
    let [_, incomplete] = case(2);
    page.paste(&incomplete);
    page.paste(&case(5)[0]);
    assert_eq!(verdict(&page), "pasted answer on pasted input: Score 302");
    assert_eq!(page.shown_text("astray"), "Off their goals in the end, 1 of 1 robot: robot 0 by 3");
    page.press("End");
    assert!(page.text("command").starts_with("Command 2 of 2"));

    page.paste(&format!("{ANSWER}g 0 X"));
    page.paste(INPUT);
    let reason = "pasted answer: line 161: a direction is U, D, L or R: found \"X\"";
    assert_eq!([page.text("score"), page.text("reason")], ["Score 0", reason]);
}

#[test]
#[ignore = "needs a browser"]
fn only_an_answer_that_brings_the_robots_no_nearer_may_belong_to_another_input() {
    let page = Page::of(&small_case());
    assert!(!page.is_drawn("incomplete"));
    let with_goals = |[first, second, third]: [&str; 3]| {
        format!("30 3\n0 1 {first}\n0 0 {second}\n5 5 {third}\n{}", Walls::default())
    };
    page.paste(&with_goals(["0 3", "0 2", "9 5"]));
    assert_eq!(page.shown_text("incomplete"), "1 of 3 robots ends off its goal.");
    // All robots end off their goals, and their distance has fallen from 9 to 3.
    page.paste(&with_goals(["0 4", "0 3", "8 5"]));
    assert_eq!(page.shown_text("incomplete"), "3 of 3 robots end off their goals.");
    // It falls from 24 to 18.
    page.paste(&with_goals(["0 3", "9 2", "16 5"]));
    assert_eq!(verdict(&page), "out.txt on pasted input: Score 1805");
    assert_eq!(
        page.shown_text("incomplete"),
        "2 of 3 robots end off their goals. The answer may belong to another input."
    );
    page.click("#clear");
    assert!(!page.is_drawn("incomplete"));
}
