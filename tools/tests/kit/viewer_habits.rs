//! The page in the hands of somebody who has not read about it. These need a browser too.

use crate::browser::Page;
use crate::folder::{ANSWER, Folder, INPUT};
use crate::viewer::small_case;
use serde_json::json;
use tools::grid::{Cell, Direction, Walls};

const SAMPLE_SCORE: &str = "Score 109100 · lower bound 90";

#[test]
#[ignore = "needs a browser"]
fn a_control_keeps_no_paste_and_only_the_keys_that_it_needs() {
    let folder = small_case();
    let page = Page::of(&folder);
    for control in ["#slider", "#show-heat", "#speed", "#walls", "#forward", ".rank", "#jump"] {
        page.drop_pair(INPUT, ANSWER);
        page.value(&format!("$('{control}').focus()"));
        if control != "#jump" {
            page.press("Home ArrowRight ArrowRight");
            assert!(page.text("command").starts_with("Command 2 "), "{control}");
        }
        if ["#slider", "#speed", "#walls"].contains(&control) {
            page.press("Space");
            assert_eq!(page.text("play"), "Pause", "{control}");
        }
        page.paste(&folder.read("out.txt"));
        page.paste(&folder.read("in.txt"));
        assert_eq!(page.text("score"), "Score 5 · lower bound 4", "{control}");
    }
    assert_eq!(page.value("[$('#show-heat').checked, $('#speed').value]"), json!([false, "10"]));

    page.tab_to("#show-heat");
    page.press("Space");
    page.value("$('#speed').focus()");
    page.press("ArrowDown");
    assert_eq!(page.value("[$('#show-heat').checked, $('#speed').value]"), json!([true, "30"]));
    assert_eq!([page.text("play"), page.text("chosen")], ["Play", ""]);

    page.drop_pair(INPUT, ANSWER);
    page.press("Escape Space j 9");
    page.value("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))");
    page.press("7 Enter ArrowRight");
    assert!(page.text("command").starts_with("Command 98 "), "{}", page.text("command"));
}

#[test]
#[ignore = "needs a browser"]
fn an_input_and_an_answer_are_told_apart_in_any_order() {
    let folder = small_case();
    let page = Page::of(&Folder::new());
    for texts in [[INPUT, ANSWER], [ANSWER, INPUT]] {
        for line_end in ["\n", "\r\n"] {
            page.paste(&folder.read("in.txt"));
            page.click("#clear");
            assert!(page.is_drawn("request") && page.is_drawn("board") && !page.is_drawn("parts"));
            assert_eq!([page.text("score"), page.text("reason")], ["No score", ""]);
            page.paste(&folder.read("out.txt"));
            texts.iter().for_each(|text| page.paste(&text.replace('\n', line_end)));
            assert_eq!([page.text("score"), page.text("reason")], [SAMPLE_SCORE, ""]);
        }
    }
}

#[test]
#[ignore = "needs a browser"]
fn the_heat_map_fades_the_goals_only_while_its_checkbox_is_shown() {
    let page = Page::of(&Folder::new());
    page.click("#show-heat");
    for (ending, opacity) in [("g 0 X", "1"), ("", "0.35")] {
        page.paste(&format!("{ANSWER}{ending}"));
        assert_eq!(page.value("getComputedStyle($('#goals')).opacity"), opacity);
    }
}

#[test]
#[ignore = "needs a browser"]
fn robots_off_their_goals_and_wasted_steps_are_shown() {
    let folder = small_case();
    let commands = "i 2 D\ng 0 R\ni 0 U\ni 2 L\ni 2 L\n";
    let answer = folder.read("out.txt");
    folder.write("out.txt", format!("{}{commands}", &answer[..answer.find('g').unwrap()]));
    let page = Page::of(&folder);
    let astray =
        "Off their goals in the end, 3 of 3 robots: robot 2 by 3, robot 0 by 1, robot 1 by 1";
    assert_eq!(page.text("astray"), astray);
    assert_eq!(page.value("$$('#board .astray').length"), 6);
    let marked = "$$('#board circle').filter(it => getComputedStyle(it).display !== 'none').length";
    let outlines = "new Set($$('.goal rect').map(it => getComputedStyle(it).stroke)).size";
    assert_eq!([page.value(marked), page.value(outlines)], [6, 2], "each group keeps its colour");
    page.click(".rank");
    assert_eq!(page.value("$('#step-marks').getAttribute('d')"), "M0.5 0v1M3.5 0v1M4.5 0v1");
    let visited = ["n", "n", "n", "n", "p"].map(|key| {
        page.press(key);
        page.value("$('#jump').valueAsNumber")
    });
    assert_eq!(visited, [1, 4, 5, 1, 5]);
    let clicked = [0.05, 0.6, 0.95].map(|share| {
        page.click_along("#own-steps", share);
        page.value("$('#jump').valueAsNumber")
    });
    assert_eq!(clicked, [1, 4, 5]);
    page.click("#previous-step");
    assert!(page.text("command").starts_with("Command 4 "));
    page.press("ArrowDown");
    page.click("#next-step");
    assert_eq!(page.text("command"), "Command 3 of 5: i 0 U (individual, blocked: wasted)");
    assert!(page.text("chosen").ends_with("1 individual step, 1 of them wasted"));
    page.paste(&answer);
    assert_eq!(
        page.value("[$('#astray').textContent, $$('#board .astray').length]"),
        json!(["", 0])
    );
}

#[test]
#[ignore = "needs a browser"]
fn a_click_on_the_number_selects_it() {
    let page = Page::of(&Folder::new());
    page.press("j 5 6 Enter");
    page.click_along("#jump", 0.5);
    page.press("1 5 Enter");
    assert!(page.text("command").starts_with("Command 15 "), "{}", page.text("command"));
}

#[test]
#[ignore = "needs a browser"]
fn the_heat_map_names_its_range_even_with_no_commands() {
    let folder = small_case();
    let (page, answer) = (Page::of(&folder), folder.read("out.txt"));
    assert_eq!(page.text("heat-range"), "1 to 2 crossings");
    for (commands, range) in [("", "0 crossings"), ("i 2 D", "1 crossing")] {
        page.paste(&format!("{}{commands}", &answer[..answer.find('g').unwrap()]));
        assert_eq!(page.text("heat-range"), range);
    }
}

#[test]
#[ignore = "needs a browser"]
fn space_presses_a_button_that_was_reached_with_tab() {
    let page = Page::of(&Folder::new());
    let press_space_on = |button: &str| {
        page.tab_to(button);
        page.press("Space");
    };
    press_space_on("#forward");
    assert!(page.text("command").starts_with("Command 1 "), "{}", page.text("command"));
    assert_eq!(page.text("play"), "Play");
    press_space_on(".rank");
    assert!(page.text("chosen").starts_with("Robot "));
    assert_eq!(page.text("play"), "Play");
    // At the lowest speed the answer cannot end by itself between the two presses.
    page.value("$('#speed').value = 3");
    for label in ["Pause", "Play"] {
        press_space_on("#play");
        assert_eq!(page.text("play"), label);
    }
    press_space_on("#open");
    assert!(page.is_drawn("dialog"));
    assert_eq!(page.text("play"), "Play");
}

#[test]
#[ignore = "needs a browser"]
fn space_plays_after_a_click_or_a_tap() {
    let page = Page::of(&Folder::new());
    // At the lowest speed the answer cannot end by itself between two presses.
    page.value("$('#speed').value = 3");
    let assert_space_only_plays = |after: &str| {
        let others = "[$('#chosen').textContent, $('#show-heat').checked, $('#dialog').open]";
        let before = page.value(others);
        for label in ["Pause", "Play"] {
            page.press("Space");
            assert_eq!(page.text("play"), label, "after {after}");
            assert_eq!(page.value(others), before, "after {after}");
        }
    };
    for point in [Page::click, Page::tap] {
        for control in [".rank", "#forward", "#play", "#show-heat"] {
            page.tab_to("#back");
            point(&page, control);
            page.press("Home");
            assert_space_only_plays(control);
        }
        for button in ["#load", "#load + button"] {
            page.tab_to("#open");
            page.press("Enter");
            point(&page, button);
            assert_space_only_plays(button);
        }
    }
    page.click("#open");
    page.press("Tab Tab Tab Tab Enter");
    assert_space_only_plays("a click on Open");
}

#[test]
#[ignore = "needs a browser"]
fn a_tap_chooses_the_robot_and_not_a_wall_beside_it() {
    let folder = small_case();
    let mut walls = Walls::default();
    for direction in Direction::ALL {
        walls.insert(Cell::new(5, 5).edge(direction));
    }
    walls.insert(Cell::new(20, 20).edge(Direction::Right));
    folder.write("out.txt", format!("{walls}0 0 0"));
    let page = Page::of(&folder);

    // A mouse is exact, so it can choose the robot's rim as well as the wall that touches it.
    page.click_at(5.5, 5.85);
    assert!(page.text("chosen").starts_with("Robot 2,"), "{}", page.text("chosen"));
    page.click_at(5.5, 6.0);
    assert!(page.text("chosen").starts_with("Wall (5, 5) | (5, 6)"), "{}", page.text("chosen"));

    page.resize(390, 844);
    for (down, right, chosen) in [
        (5.5, 5.95, "Robot 2,"),
        (5.05, 5.5, "Robot 2,"),
        (6.1, 5.5, "Robot 2,"),
        (5.9, 5.1, "Robot 2,"),
        (0.5, 0.85, "Robot 1,"),
        (0.5, 1.2, "Robot 0,"),
        (20.5, 21.0, "Wall (20, 20) | (20, 21)"),
    ] {
        page.press("Escape");
        page.tap_at(down, right);
        assert!(page.text("chosen").starts_with(chosen), "{down} {right}: {}", page.text("chosen"));
    }
}

#[test]
#[ignore = "needs a browser"]
fn the_number_follows_a_new_case_even_while_it_has_the_focus() {
    let page = Page::of(&Folder::new());
    for keys in ["End j", "j 4 2"] {
        page.press(keys);
        page.paste(ANSWER);
        assert_eq!(page.value("$('#jump').value"), "0", "{keys}");
        page.press("Enter");
        assert!(page.text("command").starts_with("Start: "), "{}", page.text("command"));
    }
}

#[test]
#[ignore = "needs a browser"]
fn after_going_back_the_controls_and_the_board_show_the_same_moment() {
    let folder = Folder::new();
    folder.write("other.html", "Another page");
    let page = Page::of(&folder);
    page.press("End");
    page.leave_and_come_back("other.html");
    let done = if page.text("command").starts_with("Start") { "0" } else { "100" };
    assert_eq!(page.value("[$('#slider').value, $('#jump').value]"), json!([done, done]));
}

#[test]
#[ignore = "needs a browser"]
fn a_jump_to_a_robots_step_shows_that_robot_wherever_the_mouse_rests() {
    let page = Page::of(&Folder::new());
    let walls = Walls::default();
    page.drop_pair(
        &format!("30 2\n0 0 0 1\n5 5 6 5\n{walls}"),
        &format!("{walls}0 1\ni 1 D\ni 0 R\n"),
    );
    page.click_at(0.5, 0.5);
    for key in ["n", "p"] {
        page.press("Home");
        page.point_at(9.5, 9.5);
        page.point_at(5.5, 5.5);
        assert!(page.text("chosen").starts_with("Robot 1,"));
        page.press(key);
        assert!(page.text("command").starts_with("Command 2 "));
        assert!(page.text("chosen").starts_with("Robot 0,"), "{}", page.text("chosen"));
    }
}
