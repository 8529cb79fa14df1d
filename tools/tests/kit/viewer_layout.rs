//! The page on screens of all sizes. These need a browser too.

use crate::browser::Page;
use crate::folder::{ANSWER, Folder, INPUT};
use crate::viewer::small_case;
use crate::viewer_pairing::case;
use serde_json::{Value, json};
use tools::problem::Problem;

const SMALL: [(u32, u32); 5] = [(900, 700), (800, 600), (844, 390), (390, 844), (320, 568)];
const LARGE: [(u32, u32); 2] = [(1280, 800), (901, 600)];
/// These lie on both sides of each breakpoint in `style.css`, that of the orientation included.
const WIDTHS: [u32; 9] = [320, 375, 499, 500, 560, 900, 901, 1019, 1024];
const HEIGHTS: [u32; 10] = [400, 479, 480, 499, 500, 559, 560, 899, 900, 901];

/// A script's test of whether all of an element is on the screen, with nothing over it.
const IS_WHOLE: &str = "((it) => {
    const {left, top, right, bottom} = it.getBoundingClientRect();
    const [x, y] = [(left + right) / 2, (top + bottom) / 2];
    const edges = [[left + 2, y], [right - 2, y], [x, top + 2], [x, bottom - 2]];
    const inFront = edges.map((point) => document.elementFromPoint(...point));
    // WebKit lays a pane's scroll bar over its contents, and reports the pane at such a point.
    return inFront.every((front) => it.contains(front) || front?.isSameNode(it.closest('main, #ranking')));
})";

/// Resizes the page to each size of the grid, and hands `check` the size's name.
fn at_every_size(page: &Page, check: impl Fn(&str)) {
    for width in WIDTHS {
        for height in HEIGHTS {
            page.resize(width, height);
            check(&format!("{width} × {height}"));
        }
    }
}

/// The ids of the elements that are not wholly in view once the page is scrolled to its top.
/// After a change of layout, WebKit ignores a scroll straight to 0, so this scrolls to 1 first.
fn not_on_the_first_screen(page: &Page, selector: &str) -> Value {
    page.value(&format!(
        "($$('html, main, dialog').forEach((it) => [1, 0].forEach((top) => it.scrollTo(0, top))),
          $$('{selector}').filter((it) => !{IS_WHOLE}(it)).map((it) => it.id))"
    ))
}

/// The ids or classes of the elements that are drawn, and whose `box` meets a condition.
fn those_where(page: &Page, selector: &str, condition: &str) -> Value {
    page.value(&format!(
        "$$('{selector}').filter((it) => ((box) => box.width > 0 && ({condition}))(it.getBoundingClientRect()))
         .map((it) => it.id || it.className)"
    ))
}

#[test]
#[ignore = "needs a browser"]
fn the_first_screen_has_the_board_the_verdict_and_play() {
    let page = Page::of(&Folder::new());
    let is_seen = "box.top >= 0 && box.bottom <= innerHeight && box.right <= innerWidth
        && it.contains(document.elementFromPoint(box.left + box.width / 2, box.bottom - 2))";
    for (ending, last) in [("", "play"), ("g 0 X", "reason")] {
        page.drop_pair(INPUT, &format!("{ANSWER}{ending}"));
        for (width, height) in SMALL.into_iter().chain(LARGE) {
            page.resize(width, height);
            let seen = those_where(&page, "#board, #score, #reason, #play", is_seen);
            assert_eq!(seen, json!(["board", "score", last]), "{width} × {height}");
            assert_eq!(
                those_where(&page, "html, main", "it.scrollWidth > it.clientWidth"),
                json!([])
            );
        }
    }
}

#[test]
#[ignore = "needs a browser"]
fn every_size_shows_the_score_first_and_the_whole_board_with_each_control() {
    let page = Page::of(&Folder::new());
    // Long names and both notices leave the least room.
    let name = "a-long-name".repeat(4);
    page.drop_files(&[(&format!("{name}.out"), ANSWER.as_bytes())]);
    page.drop_files(&[(&format!("{name}.in"), INPUT.as_bytes())]);
    page.press("ArrowDown");
    let controls_without_the_board = format!(
        "$$('section :is(button, input, select, canvas, svg), .rank:first-child').filter((it) => {{
            // WebKit does not scroll an SVG element into view, so the caption under it stands in.
            (it.matches('svg') ? it.nextElementSibling : it).scrollIntoView({{block: 'nearest'}});
            return ![it, $('#board')].every({IS_WHOLE});
        }}).map((it) => it.id || it.className)"
    );
    let is_cut_off = "it.scrollWidth > it.clientWidth
        || (it.matches('#details, #astray') && it.scrollHeight > it.clientHeight)";
    at_every_size(&page, |size| {
        assert_eq!(not_on_the_first_screen(&page, "#board, #score"), json!([]), "{size}");
        assert_eq!(page.value(&controls_without_the_board), json!([]), "{size}");
        assert_eq!(those_where(&page, "#board", "box.width < 240"), json!([]), "{size}");
        let boxes = "html, main, #details, #astray";
        assert_eq!(those_where(&page, boxes, is_cut_off), json!([]), "{size}");
    });
}

#[test]
#[ignore = "needs a browser"]
fn every_size_shows_the_error_first_and_a_refusal_beside_the_board() {
    let page = Page::of(&Folder::new());
    let name = "a-long-name".repeat(3);
    page.drop_files(&[(&name, format!("{ANSWER}g 0 X").as_bytes())]);
    at_every_size(&page, |size| {
        assert_eq!(not_on_the_first_screen(&page, "#board, #score, #reason"), json!([]), "{size}");
    });
    page.paste(ANSWER);
    page.paste("142");
    for (width, height) in SMALL.into_iter().chain(LARGE).chain([(500, 400)]) {
        page.resize(width, height);
        let hidden = not_on_the_first_screen(&page, "#board, #refusal, #dismiss");
        assert_eq!(hidden, json!([]), "{width} × {height}");
    }
}

#[test]
#[ignore = "needs a browser"]
fn the_dialog_is_whole_in_a_small_window() {
    let page = Page::of(&Folder::new());
    let assert_whole = |texts: &str| {
        for (width, height) in [(500, 400), (320, 400), (320, 559), (320, 560), (901, 400)] {
            page.resize(width, height);
            let size = format!("{width} × {height}");
            let parts = format!("{texts}, textarea, dialog :is(label, button)");
            assert_eq!(not_on_the_first_screen(&page, &parts), json!([]), "{size}");
            assert_eq!(those_where(&page, "textarea", "box.height < 44"), json!([]), "{size}");
        }
    };
    page.press("o");
    assert_whole("#rule");
    page.drop_files_on("#input-text", &[(&"a-long-name".repeat(4), &INPUT.as_bytes()[..900])]);
    page.click("#load");
    assert_whole("#dialog-refusal");
}

#[test]
#[ignore = "needs a browser"]
fn a_new_case_starts_at_the_top_of_the_list() {
    let page = Page::of(&Folder::new());
    for (width, height) in [(1280, 620), (390, 844)] {
        page.resize(width, height);
        let scrolled = "$('#ranking').scrollTop + $('#ranking').scrollLeft > 0";
        page.value("$('#ranking').scrollTo(300, 300)");
        assert_eq!(page.value(scrolled), true);
        page.drop_pair(INPUT, ANSWER);
        assert_eq!(page.value(scrolled), false);
    }
}

#[test]
#[ignore = "needs a browser"]
fn a_high_score_keeps_to_its_line_and_the_robots_astray_are_listed_in_full() {
    let page = Page::of(&Folder::new());
    page.resize(1280, 800);
    assert_eq!(those_where(&page, "#score, #parts dd", "box.height > 35"), json!([]));
    assert!(page.text("astray").starts_with("Off their goals in the end, 58 of 59 robots: "));
    assert!(page.is_in_view("main > .hint"));
    for (width, height) in [(1280, 800), (1024, 600), (390, 844)] {
        page.resize(width, height);
        let has_less_room = "[it, it.parentNode].some((room) =>
            room.clientHeight < Math.min(it.scrollHeight, innerHeight - 20))";
        assert_eq!(those_where(&page, "#astray", has_less_room), json!([]), "{width}");
    }
}

#[test]
#[ignore = "needs a browser"]
fn a_phone_gets_controls_for_a_finger_and_a_dialog_that_fits() {
    let page = Page::of(&Folder::new());
    page.press("o");
    for (width, height) in SMALL {
        page.resize(width, height);
        let controls = "button, select, #jump, #slider, label:has([type=checkbox])";
        assert_eq!(those_where(&page, controls, "box.height < 44"), json!([]), "{width}");
        let spills = "it.scrollWidth > it.clientWidth || box.right > innerWidth";
        assert_eq!(those_where(&page, "dialog", spills), json!([]), "{width}");
    }
    let bar = page.value("getComputedStyle($('.rank')).backgroundImage");
    assert!(bar.as_str().unwrap().contains("to top"), "a row of bars must rise: {bar}");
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

#[test]
#[ignore = "needs a browser"]
fn the_row_of_a_robot_that_is_chosen_on_the_board_scrolls_into_view() {
    let page = Page::of(&Folder::new());
    let problem = Problem::read(INPUT.as_bytes()).unwrap();
    for (width, height) in [(1280, 620), (844, 390), (390, 844)] {
        page.resize(width, height);
        page.drop_pair(INPUT, ANSWER);
        for row in [".rank:last-child", ".rank:first-child"] {
            assert!(!page.is_in_view(row), "{row} at {width} × {height}");
            let robot = page.value(&format!("Number($('{row}').value)")).as_u64().unwrap();
            let start = problem.robots[robot as usize].start;
            page.click_at(start.row() as f64 + 0.5, start.column() as f64 + 0.5);
            assert!(page.text("chosen").starts_with(&format!("Robot {robot},")));
            assert!(page.is_in_view(row), "{row} at {width} × {height}");
        }
    }
}

#[test]
#[ignore = "needs a browser"]
fn the_first_screen_counts_the_robots_off_their_goals_and_names_the_older_text() {
    let page = Page::of(&Folder::new());
    for (width, height) in SMALL.into_iter().chain(LARGE) {
        page.resize(width, height);
        page.value("$$('html, main').forEach((it) => it.scrollTo(0, it.scrollHeight))");
        page.paste(INPUT);
        assert!(page.text("incomplete").starts_with("58 of 59 robots end off their goals."));
        for part in ["#title", "#score", "#incomplete", "#older"] {
            assert!(page.is_in_view(part), "{part} at {width} × {height}");
        }
    }
}

#[test]
#[ignore = "needs a browser"]
fn the_board_stays_in_view_while_a_small_window_is_scrolled() {
    let page = Page::of(&Folder::new());
    let [input, answer] = case(3);
    let incomplete = format!("{answer}i 0 D\n");
    for (width, height) in [(390, 664), (320, 568), (320, 454), (375, 450), (500, 400), (559, 400)]
    {
        page.resize(width, height);
        for text in [&answer, &incomplete] {
            page.drop_pair(&input, text);
            page.click_at(0.5, 0.5);
            page.click("#next-step");
            assert!(page.text("command").starts_with("Command 1 "), "{width} × {height}");
            assert!(page.is_in_view("#board") && page.is_in_view("#next-step"), "{width}");

            // Choosing on the board does not move the controls away.
            page.click_at(0.5, 1.5);
            page.click_at(0.5, 1.5);
            assert!(page.is_in_view("#next-step"), "{width} × {height}");

            // A control that gets the focus does not stay hidden under the board.
            page.value("scrollTo(0, document.body.scrollHeight)");
            assert!(page.is_in_view("#board"), "{width} × {height}");
            page.value("$('#play').focus()");
            page.value("new Promise(requestAnimationFrame)");
            assert!(page.is_in_view("#play"), "{width} × {height}");
        }
    }
}

#[test]
#[ignore = "needs a browser"]
fn a_window_too_low_for_a_layout_keeps_a_readable_board_and_scrolls() {
    let page = Page::of(&Folder::new());
    for (width, height, least) in
        [(499, 399, 240), (400, 300, 240), (320, 399, 280), (568, 250, 240), (1000, 200, 240)]
    {
        page.resize(width, height);
        let is_readable = format!("Math.min(box.width, box.height) >= {least}");
        assert_eq!(those_where(&page, "#board", &is_readable), json!(["board"]), "{width}");
        assert_eq!(those_where(&page, "html, main", "it.scrollWidth > it.clientWidth"), json!([]));
        assert_eq!(page.value("$('html').scrollHeight > innerHeight"), true, "{width}");
        for control in ["#open", "#play", "#next-step", ".rank"] {
            page.value(&format!("$('{control}').scrollIntoView({{block: 'center'}})"));
            assert!(page.is_in_view(control), "{control} at {width} × {height}");
        }
    }
}

#[test]
#[ignore = "needs a browser"]
fn the_description_of_a_robot_can_be_read_on_a_small_laptop() {
    let page = Page::of(&Folder::new());
    let start = Problem::read(INPUT.as_bytes()).unwrap().robots[0].start;
    for (width, height) in [(1024, 600), (901, 600), (1280, 620)] {
        page.resize(width, height);
        // An input that comes alone also brings the notice about the older text.
        let ways: [&dyn Fn(); 2] = [&|| page.drop_pair(INPUT, ANSWER), &|| page.paste(INPUT)];
        for give in ways {
            give();
            page.click_at(start.row() as f64 + 0.5, start.column() as f64 + 0.5);
            assert!(page.text("chosen").starts_with("Robot 0,"));
            for part in ["#cell", "#chosen", "#score"] {
                assert!(page.is_in_view(part), "{part} at {width} × {height}");
            }
        }
    }
}

#[test]
#[ignore = "needs a browser"]
fn a_tall_window_of_any_width_gets_the_large_board() {
    let page = Page::of(&Folder::new());
    for (width, height) in [(800, 1400), (901, 1400), (1080, 1920), (1440, 2560)] {
        page.resize(width, height);
        let fills_the_width = "box.width > innerWidth - 45 && box.right <= innerWidth";
        assert_eq!(those_where(&page, "#board", fills_the_width), json!(["board"]), "{width}");
        let is_seen = "box.bottom <= innerHeight";
        assert_eq!(
            those_where(&page, "#score, #play", is_seen),
            json!(["score", "play"]),
            "{width}"
        );
    }
}

#[test]
#[ignore = "needs a browser"]
fn a_wider_landscape_window_never_gets_a_smaller_board() {
    let page = Page::of(&Folder::new());
    let board = |width, height| {
        page.resize(width, height);
        page.value("$('#board').getBoundingClientRect().width").as_f64().unwrap()
    };
    for height in [300, 399, 450, 600, 880] {
        let mut widths = vec![499, 500, 900, 901, 960, height + 1, height + 539, height + 540];
        widths.retain(|&width| width > height);
        widths.sort();
        let boards = Vec::from_iter(widths.iter().map(|&width| board(width, height)));
        assert!(boards.is_sorted(), "{height}: {widths:?} give {boards:?}");
    }
    assert!(board(960, 940) >= 560.0);
    assert_eq!(
        not_on_the_first_screen(&page, "#board, #score, #play, .rank:first-child"),
        json!([])
    );
    for (width, is_beside) in [(1139, false), (1140, true)] {
        page.resize(width, 600);
        assert_eq!(page.value("$('aside').offsetLeft > $('main').offsetLeft"), is_beside);
    }
}
