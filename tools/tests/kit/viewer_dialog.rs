//! The Open dialog's text is taken together with whatever else arrives. These need a browser too.

use crate::browser::Page;
use crate::folder::Folder;
use crate::viewer_pairing::{case, verdict};
use crate::viewer_refusals::SAMPLE_VERDICT;

fn open_and_fill_the_box(page: &Page, text: &str) {
    page.click("#open");
    assert_eq!(text_in_the_box(page), "");
    page.click("#text");
    page.paste(text);
    assert_eq!(text_in_the_box(page), text);
}

fn text_in_the_box(page: &Page) -> String {
    page.value("$('#text').value").as_str().unwrap().into()
}

/// Puts an input into the box and hands its answer to `give`, and then does the reverse with
/// another case. The second round also shows that the first has left nothing behind.
fn assert_taken_with_the_box(give: impl Fn(&Page, &str)) {
    let page = Page::of(&Folder::new());
    let [second, to_second] = case(2);
    let [third, to_third] = case(3);
    for (in_the_box, given, score) in [(second, to_second, 2), (to_third, third, 3)] {
        open_and_fill_the_box(&page, &in_the_box);
        give(&page, &given);
        assert!(verdict(&page).ends_with(&format!(": Score {score}")), "{}", verdict(&page));
        assert!(!page.is_drawn("dialog") && !page.is_drawn("banner"));
    }
}

#[test]
#[ignore = "needs a browser"]
fn the_box_is_taken_with_a_dropped_file() {
    assert_taken_with_the_box(|page, text| page.drop_files(&[("given.txt", text.as_bytes())]));
}

#[test]
#[ignore = "needs a browser"]
fn the_box_is_taken_with_a_picked_file() {
    let folder = Folder::new();
    assert_taken_with_the_box(|page, text| {
        folder.write("given.txt", text);
        page.pick_files(&[folder.path("given.txt")]);
    });
}

#[test]
#[ignore = "needs a browser"]
fn the_box_is_taken_with_a_paste_outside_it() {
    assert_taken_with_the_box(|page, text| {
        page.click("#rule");
        page.paste(text);
    });
}

#[test]
#[ignore = "needs a browser"]
fn a_refusal_leaves_the_page_and_the_box_as_they_were() {
    let page = Page::of(&Folder::new());
    let [input, answer] = case(2);
    let both = format!("{input}{answer}");
    for (in_the_box, file, refused) in [
        (&*input, "to do", "file.txt: neither"),
        ("to do", &answer, "pasted text: neither"),
        (&input, &input, "pasted text, file.txt: give one input"),
        (&input, &both, "pasted text, file.txt: give one input"),
        (&both, &input, "pasted text, file.txt: give one input"),
    ] {
        open_and_fill_the_box(&page, in_the_box);
        page.drop_files(&[("file.txt", file.as_bytes())]);
        let refusal = page.shown_text("dialog-refusal");
        assert!(refusal.starts_with(&format!("Not opened: {refused}")), "{refusal}");
        assert_eq!([verdict(&page), text_in_the_box(&page)], [SAMPLE_VERDICT, in_the_box]);
        page.press("Escape");
    }
}

#[test]
#[ignore = "needs a browser"]
fn a_blank_box_and_the_box_of_a_closed_dialog_are_left_out() {
    let page = Page::of(&Folder::new());
    let [input, answer] = case(2);
    open_and_fill_the_box(&page, " \n");
    page.drop_files(&[("first.out", answer.as_bytes())]);
    assert!(!page.is_drawn("dialog"));

    open_and_fill_the_box(&page, &input);
    page.click("#load + button");
    page.drop_files(&[("second.out", answer.as_bytes())]);
    assert_eq!(page.text("title"), "second.out on in.txt");
}

/// A folder that also holds `2.in`, `2.out`, `3.in` and `3.out`. Each pair scores its number.
fn folder_with_cases() -> Folder {
    let folder = Folder::new();
    for cells in [2, 3] {
        let [input, answer] = case(cells);
        folder.write(&format!("{cells}.in"), input);
        folder.write(&format!("{cells}.out"), answer);
    }
    folder
}

#[test]
#[ignore = "needs a browser"]
fn cancel_and_escape_abandon_the_text_in_the_box() {
    let folder = folder_with_cases();
    let page = Page::of(&folder);
    let endings: [&dyn Fn(); 2] = [&|| page.click("#load + button"), &|| page.press("Escape")];
    for (end, cells) in endings.into_iter().zip([2, 3]) {
        let before = verdict(&page);
        open_and_fill_the_box(&page, &case(5)[0]);
        end();
        assert_eq!(verdict(&page), before);
        page.click("#open");
        page.pick_files(&["in", "out"].map(|ending| folder.path(&format!("{cells}.{ending}"))));
        assert_eq!(verdict(&page), format!("{cells}.out on {cells}.in: Score {cells}"));
    }
}

#[test]
#[ignore = "needs a browser"]
fn an_input_that_comes_alone_waits_in_the_dialog_for_its_answer() {
    let folder = folder_with_cases();
    folder.write("notes.txt", "to do");
    let page = Page::of(&folder);
    let pick = |name: &str| page.pick_files(&[folder.path(name)]);
    let assert_waits_with = |name: &str| {
        let notice = page.shown_text("waiting");
        assert!(notice.starts_with(&format!("Waiting for an answer to {name}. ")), "{notice}");
        assert_eq!(verdict(&page), SAMPLE_VERDICT);
    };
    page.click("#open");
    pick("3.in");
    assert!(page.is_drawn("dialog"));
    assert_waits_with("3.in");
    // A later input replaces the one that waits, and a refused file does not.
    page.drop_files(&[("2.in", case(2)[0].as_bytes())]);
    assert_waits_with("2.in");
    pick("notes.txt");
    assert_waits_with("2.in");
    pick("2.out");
    assert_eq!(verdict(&page), "2.out on 2.in: Score 2");
    assert!(!page.is_drawn("dialog"));

    // Cancel abandons the input, whether the next answer comes with the dialog or without it.
    page.click("#open");
    pick("3.in");
    page.click("#load + button");
    page.paste(&case(2)[1]);
    assert_eq!(verdict(&page), "pasted answer on 2.in: Score 2");
    page.click("#open");
    assert!(!page.is_drawn("waiting"));
    pick("2.out");
    assert_eq!(verdict(&page), "2.out on 2.in: Score 2");

    // Show takes the input as it is, or with the answer in the box.
    page.click("#open");
    pick("3.in");
    page.click("#load");
    assert_eq!(verdict(&page), "2.out on 3.in: Score 102");
    page.click("#open");
    pick("2.in");
    page.click("#text");
    page.paste(&case(2)[1]);
    page.click("#load");
    assert_eq!(verdict(&page), "pasted answer on 2.in: Score 2");
}

#[test]
#[ignore = "needs a browser"]
fn the_button_for_files_opens_the_picker() {
    let page = Page::of(&Folder::new());
    // No driver can close the system's file chooser, so it must not appear.
    page.value(
        "$('#files').addEventListener('click', (event) => {
            event.preventDefault();
            window.isPicking = true;
        })",
    );
    page.click("#open");
    page.click("#pick");
    assert_eq!(page.value("window.isPicking"), true);
    assert!(page.is_drawn("dialog"));
}

#[test]
#[ignore = "needs a browser"]
fn a_refusal_names_the_sound_file_that_must_be_given_again() {
    let page = Page::of(&Folder::new());
    let [input, answer] = case(2);
    open_and_fill_the_box(&page, &input.replace("30 1", "31 1"));
    page.drop_files(&[("2.out", answer.as_bytes())]);
    let refusal = page.shown_text("dialog-refusal");
    assert!(refusal.ends_with(" 2.out was not kept, and must be given again."), "{refusal}");
}

#[test]
#[ignore = "needs a browser"]
fn cancel_and_escape_abandon_files_that_are_still_being_read() {
    let folder = folder_with_cases();
    let page = Page::of(&folder);
    // The page can read no file until the test calls `finishReading`.
    page.value(
        "((read) => void (File.prototype.arrayBuffer = async function () {
            await window.reading;
            return read.call(this);
        }))(File.prototype.arrayBuffer)",
    );
    let endings: [&dyn Fn(); 3] =
        [&|| page.click("#load + button"), &|| page.press("Escape"), &|| {
            page.press("Escape");
            page.click("#open");
        }];
    for end in endings {
        page.value("void (window.reading = new Promise((done) => (window.finishReading = done)))");
        page.click("#open");
        page.start_picking_files(&["2.in", "2.out"].map(|name| folder.path(name)));
        end();
        page.value("finishReading()");
        page.wait_until("$('#files').value === ''");
        assert_eq!(verdict(&page), SAMPLE_VERDICT);
    }
}
