//! A page of `vis`, open in a headless browser.

use crate::driver::Driver;
use crate::folder::Folder;
use crate::vis::VIS;
use anyhow::Context;
use fantoccini::actions::{
    InputSource, KeyAction, KeyActions, MOUSE_BUTTON_LEFT, MouseActions, PointerAction,
};
use fantoccini::error::CmdError;
use fantoccini::key::Key;
use fantoccini::{Client, ClientBuilder, Locator};
use hyper_util::client::legacy::connect::HttpConnector;
use serde_json::{Value, json};
use std::path::Path;
use std::time::Duration;
use tokio::runtime::{Builder, Runtime};
use tokio::time::timeout;

/// Room for any page that a test asks for.
const WINDOW: (u32, u32) = (1400, 1150);
/// The longest wait for a reply from the driver. WebKit's never replies if its browser has died.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Page {
    client: Client,
    runtime: Runtime,
    _driver: Driver,
}

impl Page {
    /// Runs `vis` on `in.txt` and `out.txt`. The page has the room that a small laptop leaves it.
    pub fn of(folder: &Folder) -> Self {
        folder.run(VIS, &["in.txt", "out.txt"]);
        // No browser lets a window be as small as a phone, and each takes its own room for bars.
        folder.write(
            "frame.html",
            "<body style='margin: 0'><iframe src='vis.html' style='border: 0'>",
        );
        let driver = Driver::start();
        let mut builder = ClientBuilder::new(HttpConnector::new());
        builder.capabilities(driver.capabilities.as_object().unwrap().clone());
        let runtime = Builder::new_current_thread().enable_all().build().unwrap();
        let client = reply(&runtime, builder.connect(&driver.address)).unwrap();
        let page = Self { client, runtime, _driver: driver };
        page.finish(page.client.set_window_size(WINDOW.0, WINDOW.1));
        page.finish(page.client.goto(&format!("file://{}", folder.path("frame.html").display())));
        page.resize(1280, 620);
        page.finish(page.client.wait().for_element(Locator::Css("body[data-state]")));
        page.click("#title");
        page
    }

    fn finish<T>(&self, command: impl Future<Output = Result<T, CmdError>>) -> T {
        reply(&self.runtime, command).unwrap()
    }

    /// In the script, `$` finds an element and `$$` an array of them.
    pub fn value(&self, script: &str) -> Value {
        let script = format!(
            "return (async ($, $$) => JSON.stringify(await ({script}) ?? null))
             (s => document.querySelector(s), s => [...document.querySelectorAll(s)])"
        );
        let text = self.finish(self.client.execute(&script, Vec::new()));
        serde_json::from_str(text.as_str().unwrap()).unwrap()
    }

    pub fn text(&self, id: &str) -> String {
        self.value(&format!("$('#{id}').textContent")).as_str().unwrap().into()
    }

    /// The words that are drawn in an element, with one space between them.
    pub fn shown_text(&self, id: &str) -> String {
        let text = self.value(&format!("$('#{id}').checkVisibility() ? $('#{id}').innerText : ''"));
        Vec::from_iter(text.as_str().unwrap().split_whitespace()).join(" ")
    }

    pub fn is_drawn(&self, id: &str) -> bool {
        self.value(&format!("$('#{id}').getBoundingClientRect().width > 0")) == true
    }

    /// Whether no part of an element is scrolled out of sight, and nothing covers its middle.
    pub fn is_in_view(&self, selector: &str) -> bool {
        self.value(&format!(
            "new Promise((done) => new IntersectionObserver(([seen], observer) => {{
                observer.disconnect();
                const {{x, y, width, height}} = seen.boundingClientRect;
                const inFront = document.elementFromPoint(x + width / 2, y + height / 2);
                done(seen.intersectionRatio > 0.95 && seen.target.contains(inFront));
            }}).observe($('{selector}')))"
        )) == true
    }

    pub fn click(&self, selector: &str) {
        // WebKit's driver refuses its own click in a dialog within a frame.
        self.scroll_to(selector);
        self.click_along(selector, 0.5);
    }

    fn scroll_to(&self, selector: &str) {
        self.value(&format!("$('{selector}').scrollIntoView({{block: 'nearest'}})"));
    }

    /// Key names, with spaces between. `+` joins those that are held together.
    pub fn press(&self, chords: &str) {
        for chord in chords.split(' ') {
            let downs = chord.split('+').map(|name| KeyAction::Down { value: key(name) });
            let ups = chord.rsplit('+').map(|name| KeyAction::Up { value: key(name) });
            let actions = downs.chain(ups).fold(KeyActions::new("keys".into()), KeyActions::then);
            self.finish(self.client.perform_actions(actions));
        }
    }

    /// Presses Tab from the top of the page until an element has the focus.
    pub fn tab_to(&self, selector: &str) {
        self.click("#title");
        let is_reached = (0..30).any(|_| {
            self.press("Tab");
            self.value(&format!("document.activeElement === $('{selector}')")) == true
        });
        assert!(is_reached, "Tab does not reach {selector}");
    }

    /// In cells from the board's top left corner.
    pub fn point_at(&self, down: f64, right: f64) {
        self.use_mouse(&self.on_board(down, right), false);
    }

    /// In cells from the board's top left corner.
    pub fn click_at(&self, down: f64, right: f64) {
        self.use_mouse(&self.on_board(down, right), true);
    }

    /// Touches the board with a finger, in cells from its top left corner.
    pub fn tap_at(&self, down: f64, right: f64) {
        self.use_finger(&self.on_board(down, right));
    }

    pub fn tap(&self, selector: &str) {
        self.scroll_to(selector);
        self.use_finger(&self.along(selector, 0.5));
    }

    fn use_finger(&self, point: &Value) {
        // Not every driver has a touch screen, so this does what a phone does.
        self.value(&format!(
            "(({{x, y}}) => {{
                const place = {{clientX: x, clientY: y, bubbles: true}};
                const send = (event) => document.elementFromPoint(x, y).dispatchEvent(event);
                for (const type of ['pointerdown', 'pointerup'])
                    send(new PointerEvent(type, {{...place, pointerType: 'touch'}}));
                document.elementFromPoint(x, y).closest('button, input')?.focus();
                for (const type of ['mousemove', 'click']) send(new MouseEvent(type, place));
            }})({point})"
        ));
    }

    fn on_board(&self, down: f64, right: f64) -> Value {
        self.value(&format!(
            "new DOMPoint({right}, {down}).matrixTransform($('#board').getScreenCTM())"
        ))
    }

    /// At a share of an element's width.
    pub fn click_along(&self, selector: &str, share: f64) {
        self.use_mouse(&self.along(selector, share), true);
    }

    fn along(&self, selector: &str, share: f64) -> Value {
        self.value(&format!(
            "((it) => ({{x: it.left + {share} * it.width, y: it.top + it.height / 2}}))
             ($('{selector}').getBoundingClientRect())"
        ))
    }

    fn use_mouse(&self, point: &Value, clicks: bool) {
        let [x, y] = ["x", "y"].map(|axis| point[axis].as_f64().unwrap().round());
        let button = MOUSE_BUTTON_LEFT;
        let click = [PointerAction::Down { button }, PointerAction::Up { button }];
        let there =
            MouseActions::new("mouse".into()).then(PointerAction::MoveTo { duration: None, x, y });
        let actions = click.into_iter().filter(|_| clicks).fold(there, MouseActions::then);
        self.finish(self.client.perform_actions(actions));
        self.value("new Promise(requestAnimationFrame)");
    }

    pub fn resize(&self, width: u32, height: u32) {
        self.finish(self.client.enter_parent_frame());
        self.value(&format!(
            "void Object.assign($('iframe'), {{width: {width}, height: {height}}})"
        ));
        self.finish(self.client.enter_frame(0));
        self.wait_until(&format!("innerWidth === {width} && innerHeight === {height}"));
    }

    /// Leaves for another page in the same folder, and comes back as with the browser's Back button.
    pub fn leave_and_come_back(&self, other_page: &str) {
        self.finish(self.client.enter_parent_frame());
        let after_loading = |action: &str| {
            self.value(&format!(
                "new Promise((done) => {{ $('iframe').onload = () => setTimeout(done, 100); {action}; }})"
            ))
        };
        after_loading(&format!("frames[0].location = '{other_page}'"));
        after_loading("history.back()");
        self.finish(self.client.enter_frame(0));
    }

    /// The driver's limit for a script ends a wait in vain.
    pub fn wait_until(&self, condition: &str) {
        self.value(&format!(
            "new Promise((done) => (function look() {{ {condition} ? done() : setTimeout(look, 5); }})())"
        ));
    }

    /// By the real keys and the browser's clipboard, into whatever has the focus.
    pub fn paste(&self, text: &str) {
        self.value(&format!(
            "void (window.pasted = window.copied = false,
             addEventListener('paste', () => (window.pasted = true), {{once: true}}),
             addEventListener('copy', (event) => {{
                event.clipboardData.setData('text/plain', {});
                event.preventDefault();
                window.copied = true;
             }}, {{once: true}}))",
            json!(text)
        ));
        for (keys, done) in [("Control+c", "window.copied"), ("Control+v", "window.pasted")] {
            self.press(keys);
            self.wait_until(done);
        }
    }

    /// Chooses a file for the dialog's `input` or `answer`, and waits until the page has read it.
    pub fn pick_file(&self, kind: &str, path: &Path) {
        self.start_picking_file(kind, path);
        self.wait_until(&format!("$('#{kind}-file').value === ''"));
    }

    /// Chooses a file for the dialog's `input` or `answer`, and waits only until the page is told so.
    pub fn start_picking_file(&self, kind: &str, path: &Path) {
        self.value(&format!(
            "void (window.picked = false,
             $('#{kind}-file').addEventListener('change', () => (window.picked = true), {{once: true}}))"
        ));
        let picker = self.finish(self.client.find(Locator::Id(&format!("{kind}-file"))));
        self.finish(picker.send_keys(path.to_str().unwrap()));
        self.wait_until("window.picked");
    }

    /// Drops an input and an answer together, as `in.txt` and `out.txt`.
    pub fn drop_pair(&self, input: &str, answer: &str) {
        self.drop_files(&[("in.txt", input.as_bytes()), ("out.txt", answer.as_bytes())]);
    }

    /// Waits until the page has read them.
    pub fn drop_files(&self, files: &[(&str, &[u8])]) {
        self.drop_files_on("body", files);
    }

    /// Waits until the page has read them.
    pub fn drop_files_on(&self, selector: &str, files: &[(&str, &[u8])]) {
        self.value(&format!(
            "new Promise((done) => {{
                const observer = new MutationObserver(() => done());
                $$('#title, #refusal, dialog :is(p, span)').forEach((it) => observer.observe(it, {{childList: true}}));
                const data = new DataTransfer();
                for (const [name, bytes] of {}) data.items.add(new File([new Uint8Array(bytes)], name));
                $('{selector}').dispatchEvent(new DragEvent('drop', {{dataTransfer: data, bubbles: true}}));
            }})",
            json!(files)
        ));
    }

    /// Replaces all the text in the dialog's box for the `input` or the `answer`, by the real keys.
    pub fn fill_box(&self, kind: &str, text: &str) {
        self.click(&format!("#{kind}-text"));
        self.press("Control+a");
        if text.is_empty() { self.press("Backspace") } else { self.paste(text) }
    }
}

impl Drop for Page {
    /// The browser would outlive its driver.
    fn drop(&mut self) {
        _ = reply(&self.runtime, self.client.clone().close());
    }
}

/// Waits for the driver's reply to a request, for at most [`PATIENCE`].
fn reply<T, E>(runtime: &Runtime, request: impl Future<Output = Result<T, E>>) -> anyhow::Result<T>
where
    anyhow::Error: From<E>,
{
    let reply = runtime.block_on(async { timeout(PATIENCE, request).await });
    Ok(reply.context("the browser's driver does not reply")??)
}

fn key(name: &str) -> char {
    match name {
        "ArrowDown" => Key::Down.into(),
        "ArrowRight" => Key::Right.into(),
        "Backspace" => Key::Backspace.into(),
        "Control" => Key::Control.into(),
        "End" => Key::End.into(),
        "Enter" => Key::Return.into(),
        "Escape" => Key::Escape.into(),
        "Home" => Key::Home.into(),
        "Shift" => Key::Shift.into(),
        "Space" => ' ',
        "Tab" => Key::Tab.into(),
        letter => letter.parse().unwrap(),
    }
}
