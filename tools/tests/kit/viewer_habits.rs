//! The page in the hands of somebody who has not read about it. These need a browser too.

use crate::browser::Page;
use crate::folder::{ANSWER, INPUT};
use crate::viewer::small_case;
use serde_json::json;

const SAMPLE_SCORE: &str = "Score 109100 · lower bound 90";

#[test]
#[ignore = "needs a browser"]
fn no_control_but_a_text_field_keeps_a_paste_or_a_key() {
    let folder = small_case();
    let page = Page::of(&folder);
    let small = folder.read("in.txt") + &folder.read("out.txt");
    for control in ["#slider", "#show-heat", "#speed", "#walls", "#forward", ".rank", "#jump"] {
        page.paste(&format!("{INPUT}{ANSWER}"));
        page.value(&format!("$('{control}').focus()"));
        if control != "#jump" {
            page.press("Home ArrowRight ArrowRight");
            assert!(page.text("command").starts_with("Command 2 "), "{control}");
            page.press("Space");
            assert_eq!(page.text("play"), "Pause", "{control}");
        }
        page.paste(&small);
        assert_eq!(page.text("score"), "Score 5 · lower bound 4", "{control}");
    }
    assert_eq!(page.value("[$('#show-heat').checked, $('#speed').value]"), json!([false, "10"]));

    page.paste(&format!("{INPUT}{ANSWER}"));
    page.press("Escape Space j 9");
    page.value("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))");
    page.press("7 Enter ArrowRight");
    assert!(page.text("command").starts_with("Command 98 "), "{}", page.text("command"));
}

#[test]
#[ignore = "needs a browser"]
fn an_input_and_an_answer_are_told_apart_in_any_order_and_place() {
    let folder = small_case();
    let page = Page::of(&folder);
    let glued = [INPUT.trim_end(), ANSWER].concat();
    let [input_first, answer_first] = [[INPUT, ANSWER], [ANSWER, INPUT]];
    let both = [input_first.concat(), answer_first.concat().replace('\n', "\r\n"), glued];
    let pastes = both
        .iter()
        .map(|text| vec![text.as_str()])
        .chain([input_first, answer_first].map(Vec::from));
    for texts in pastes {
        for is_in_the_dialog in [false, true] {
            page.paste(&folder.read("in.txt"));
            assert!(page.is_drawn("request") && page.is_drawn("board") && !page.is_drawn("parts"));
            assert_eq!([page.text("score"), page.text("reason")], ["No score", ""]);
            page.paste(&folder.read("out.txt"));
            if is_in_the_dialog {
                page.press("o");
            }
            texts.iter().for_each(|text| page.paste(text));
            if is_in_the_dialog {
                page.click("#load");
            }
            assert_eq!([page.text("score"), page.text("reason")], [SAMPLE_SCORE, ""]);
        }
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
    let astray = "Off their goals in the end: robot 2 by 3, robot 0 by 1, robot 1 by 1";
    assert_eq!(page.text("astray"), astray);
    assert_eq!(page.value("$$('#board .astray').length"), 6);
    page.click(".rank");
    assert_eq!(page.value("$('#step-marks').getAttribute('d')"), "M0.5 0v1M3.5 0v1M4.5 0v1");
    let visited = ["n", "n", "n", "n", "p"].map(|key| {
        page.press(key);
        page.value("$('#jump').valueAsNumber")
    });
    assert_eq!(visited, [1, 4, 5, 1, 5]);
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
fn the_page_reads_well_on_a_phone_with_a_long_name() {
    let folder = small_case();
    let page = Page::of(&folder);
    page.resize(500, 900);
    let name = format!("{}-7.txt", "long".repeat(60));
    page.drop_files(&[(&name, folder.read("out.txt").as_bytes())]);
    assert_eq!(page.text("title"), "…glonglonglonglonglonglong-7.txt on in.txt");
    assert_eq!(page.value("$$('html, h1').some(it => it.scrollWidth > it.clientWidth)"), false);
    let top = |selector| page.value(&format!("$('{selector}').getBoundingClientRect().top"));
    let below_the_board = top("#ranking").as_f64().unwrap()
        - page.value("$('#board').getBoundingClientRect().bottom").as_f64().unwrap();
    assert!((0.0..30.0).contains(&below_the_board), "{below_the_board}");
    let part = "getComputedStyle($('#part-group'), '::before').content";
    assert_eq!((page.value(part), page.text("part-group")), (json!("none"), "− 1".into()));
    assert_eq!(page.value("$$('kbd').filter(it => /^[A-Z]$/.test(it.textContent)).length"), 0);
}
