//! The page's controls. These need a browser, and its driver on the PATH.

use crate::browser::Page;
use crate::folder::{ANSWER, Folder, INPUT, utf16};
use crate::parsers::mutated;
use crate::viewer_dialog::boxes;
use crate::vis::VIS;
use rand::prelude::*;
use rand_chacha::ChaCha20Rng;
use serde_json::json;
use tools::bound::Bound;
use tools::generate::{Board, Overrides, RobotCounts};
use tools::grid::{Cell, Direction, Walls};

#[path = "../../../tests/solver/naive.rs"]
mod naive;

/// Robots 0 and 1 queue at an added wall, and robot 2, of another group, takes two steps.
pub fn small_case() -> Folder {
    let (folder, mut walls) = (Folder::new(), Walls::default());
    folder.write("in.txt", format!("30 3\n0 1 0 3\n0 0 0 2\n5 5 7 5\n{walls}"));
    walls.insert(Cell::new(0, 3).edge(Direction::Right));
    folder.write("out.txt", format!("{walls}0 0 1\ng 0 R\ng 0 R\ng 0 R\ni 2 D\ni 2 D\n"));
    folder
}

fn random_answer(robots: usize, commands: usize, rng: &mut ChaCha20Rng) -> String {
    let walls = Walls::default().to_string();
    let mut text: String =
        walls.chars().map(|bit| if bit == '0' && rng.gen_bool(0.1) { '1' } else { bit }).collect();
    text.extend((0..robots).map(|_| format!("{} ", rng.gen_range(0..3))));
    for _ in 0..commands {
        let (kind, targets) = if rng.gen_bool(0.8) { ('g', 4) } else { ('i', robots) };
        text += &format!(
            "\n{kind} {} {}",
            rng.gen_range(0..targets),
            Direction::ALL.choose(rng).unwrap().letter()
        );
    }
    text
}

fn assert_at_the_end(page: &Page, input: &str, answer: &str) {
    let verdict = naive::judge(input, answer);
    let transform = |(row, column): &(i32, i32)| format!("translate({column} {row})");
    let expected: Vec<String> = verdict.positions.iter().map(transform).collect();
    assert_eq!(
        page.value("$$('#robots g').map(g => g.getAttribute('transform'))"),
        json!(expected)
    );
    let last = answer.lines().last().unwrap();
    assert!(
        page.text("command").starts_with(&format!("Command {0} of {0}: {last}", verdict.commands))
    );
    assert!(page.text("status").starts_with(&format!("Score here {} ", verdict.score())));
}

#[test]
#[ignore = "needs a browser"]
fn the_page_steps_to_the_final_positions() {
    let page = Page::of(&Folder::new());
    assert_eq!(page.text("score"), "Score 109100 · lower bound 90");
    page.click("#forward");
    (1..100).for_each(|_| page.press("ArrowRight"));
    assert_at_the_end(&page, INPUT, ANSWER);
}

#[test]
#[ignore = "needs a browser"]
fn the_page_shows_where_the_commands_go() {
    let page = Page::of(&small_case());
    assert_eq!(
        page.value("$$('#parts dd').map(it => it.textContent)"),
        json!(["4", "− 1", "2", "0"])
    );
    assert_eq!(page.value("$$('#goals text').map(it => it.textContent)"), json!(["0", "1", "2"]));
    assert_eq!(page.value("$$('.rank').map(it => it.textContent)"), json!(["212", "000", "100"]));
    page.click(".rank");
    assert_eq!(
        page.text("chosen"),
        "Robot 2, group 1: from (5, 5) to its goal (7, 5), 2 individual steps"
    );
    assert_eq!(page.value("$('#path').getAttribute('d')"), "M5 5v1M5 6v1");
    page.point_at(0.5, 1.5);
    assert_eq!(page.text("cell"), "Cell (0, 1) · its edges are crossed: U 0, D 0, L 1, R 2");
    page.point_at(0.5, 3.95);
    assert_eq!(page.text("chosen"), "Wall (0, 3) | (0, 4) stops robot 0, and in a queue 1");
    assert_eq!(page.value("$('#heat').lastChild.getAttribute('d')"), "M1 0h1");
}

#[test]
#[ignore = "needs a browser"]
fn every_control_works_from_the_keyboard() {
    let page = Page::of(&small_case());
    let commanded = || page.value("$$('.commanded').map(it => it.textContent)");
    page.press("ArrowRight");
    assert_eq!(
        (commanded(), page.text("status")),
        (json!(["0", "1"]), "Score here 401 · 0 of 3 robots home".into())
    );
    page.press("j 4 Enter Escape");
    assert_eq!(
        (commanded(), page.text("status")),
        (json!(["2"]), "Score here 104 · 2 of 3 robots home".into())
    );
    page.press("Home");
    for (key, layer) in [("l", "goal-lines"), ("h", "heat")] {
        assert!(!page.is_drawn(layer));
        page.press(key);
        assert!(page.is_drawn(layer));
    }
    let colours =
        || page.value("new Set($$('#robots rect').map(it => getComputedStyle(it).fill)).size");
    assert_eq!(colours(), 2);
    page.press("g");
    assert_eq!(colours(), 3);
    page.press("ArrowDown ArrowDown");
    assert!(page.text("chosen").starts_with("Robot 0,"));
    page.press("w");
    assert!(page.text("chosen").starts_with("Wall (0, 3)"));
    page.press("Escape Shift+ArrowDown");
    assert!(page.text("cell").starts_with("Cell (1, 0)"));
    page.press("o Tab Tab Control+a x Tab Tab Enter");
    assert_eq!(
        page.text("reason"),
        "edited answer: line 1: a wall row must hold only 0 and 1: found \"x\""
    );
}

#[test]
#[ignore = "needs a browser"]
fn the_page_gives_the_command_lines_verdict() {
    let (folder, rng) = (Folder::new(), &mut ChaCha20Rng::seed_from_u64(0));
    let page = Page::of(&folder);
    let endings =
        ["g -0 U", "g +01 U", "g 0", "i 59 U", "g 1e0 U", "g 0 u", "g\u{a0}0\u{85}U", "\u{feff}"];
    let mut pairs =
        vec![(utf16(INPUT), utf16(ANSWER)), (INPUT.into(), format!("\u{feff}{ANSWER}").into())];
    pairs.extend(endings.map(|ending| (INPUT.into(), format!("{ANSWER}{ending}").into())));
    pairs.extend((0..100).map(|_| (INPUT.into(), mutated(ANSWER, rng))));
    pairs.extend((0..60).map(|_| (mutated(INPUT, rng), ANSWER.into())));
    let mut verdicts = std::collections::HashSet::new();
    for (input, answer) in &pairs {
        folder.write("in.txt", input);
        folder.write("out.txt", answer);
        let output = folder.run(VIS, &["in.txt", "out.txt"]);
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        let score = stdout.trim().replace(" =", "");
        let (shown_score, message) = verdict_in_dialog(&page, input, answer);
        assert_eq!(shown_score, score);
        // The two languages escape odd letters differently.
        let unquoted = |text: &str| text.split('"').next().unwrap().trim().to_owned();
        assert_eq!(unquoted(&message), unquoted(stderr.split_once(": ").unwrap_or_default().1));
        verdicts.insert(score);
    }
    assert!(["", "Score 0", "Score 109100"].iter().all(|verdict| verdicts.contains(*verdict)));
}

/// The score and the message for a pair of files. A refused input has no score, as with `vis`.
fn verdict_in_dialog(page: &Page, input: &[u8], answer: &[u8]) -> (String, String) {
    page.value("$('#dialog').open || $('#open').click()");
    page.drop_files_on("#input-text", &[("in.txt", input)]);
    page.drop_files_on("#answer-text", &[("out.txt", answer)]);
    let shown = page.value(
        "($('#load').click(), ['#score', '#reason', '#dialog-refusal'].map(it => $(it).textContent))",
    );
    let [score, reason, refusal]: [String; 3] = serde_json::from_value(shown).unwrap();
    match refusal.is_empty() {
        true => (score.split(" ·").next().unwrap().into(), reason),
        false => (String::new(), refusal),
    }
}

#[test]
#[ignore = "needs a browser"]
fn pasted_cases_get_the_rules_score_and_the_solvers_bound() {
    let (page, rng) = (Page::of(&Folder::new()), &mut ChaCha20Rng::seed_from_u64(0));
    for seed in 0..40 {
        let case = Board::generate(seed, Overrides { robots: None, walls: Some(2) });
        let (input, answer) =
            (case.to_string(), random_answer(case.problem.robots.len(), 200, rng));
        page.paste(&input);
        page.paste(&answer);
        let (score, bound) =
            (naive::judge(&input, &answer).score(), Bound::of(&case.problem).total());
        assert_eq!(page.text("score"), format!("Score {score} · lower bound {bound}"));
    }
}

#[test]
#[ignore = "needs a browser"]
fn an_illegal_answer_shows_its_reason_and_markup_stays_text() {
    let (folder, markup) = (Folder::new(), "<img/src=x>");
    folder.write("out.txt", markup);
    let page = Page::of(&folder);
    let cause = format!("line 1: a wall row must hold only 0 and 1: found \"{markup}\"");
    assert_eq!(
        [page.text("score"), page.text("reason")],
        ["Score 0".into(), format!("out.txt: {cause}")]
    );
    page.paste(&format!("{markup}\n{ANSWER}"));
    assert!(page.text("refusal").contains(&cause));
    page.drop_files(&[(markup, b"junk")]);
    assert!(page.text("refusal").contains(markup));
    page.drop_files(&[(markup, ANSWER.as_bytes())]);
    assert_eq!(
        [page.text("title"), page.text("reason")],
        [format!("{markup} on in.txt"), String::new()]
    );
    assert_eq!(page.value("document.images.length"), 0);
}

#[test]
#[ignore = "needs a browser"]
fn the_largest_answer_opens_and_fits_a_laptop() {
    let input =
        Board::generate(0, Overrides { robots: Some(RobotCounts::exactly(100)), walls: None })
            .to_string();
    let answer = random_answer(100, 90_000, &mut ChaCha20Rng::seed_from_u64(0));
    let folder = Folder::new();
    folder.write("in.txt", &input);
    folder.write("out.txt", &answer);
    let page = Page::of(&folder);
    page.press("ArrowDown End");
    assert_at_the_end(&page, &input, &answer);
    // Only the list of the robots off their goals, which comes last, needs scrolling.
    let overflows = "$('html').scrollHeight > innerHeight
        || $$('html, main').some(it => it.scrollWidth > it.clientWidth)
        || $$('main > :not(#astray)').some(it => it.getBoundingClientRect().bottom > innerHeight - 10)";
    assert_eq!(page.value(overflows), false);
    page.click("#open");
    // So that the dialog opens at once, its box shows only the start until it is clicked.
    let [_, start] = boxes(&page);
    assert!(start.len() < 25_000 && start[..10_000] == answer[..10_000]);
    page.click("#load");
    page.press("End");
    assert_at_the_end(&page, &input, &answer);
    page.click("#open");
    page.click("#answer-text");
    assert!(boxes(&page) == [input, answer.clone()]);
    page.press("Escape");
    page.paste(&format!("{answer}\ng 0 U"));
    assert!(page.text("reason").ends_with("more than 90000 commands"));
}

#[test]
#[ignore = "needs a browser"]
fn without_a_legal_answer_the_board_tells_only_what_the_input_says() {
    let folder = small_case();
    let page = Page::of(&folder);
    let assert_nothing_is_counted = || {
        page.click_at(5.5, 5.5);
        assert_eq!(page.text("chosen"), "Robot 2: from (5, 5) to its goal (7, 5)");
        assert_eq!(page.text("cell"), "Cell (5, 5)");
    };
    page.paste(&(folder.read("out.txt") + "g 0 X"));
    assert_nothing_is_counted();
    page.paste(&folder.read("in.txt"));
    page.click("#clear");
    assert_nothing_is_counted();
}
