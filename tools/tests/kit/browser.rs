//! A page of `vis`, open in a headless browser.

use crate::folder::Folder;
use crate::vis::VIS;
use fantoccini::actions::{InputSource, KeyAction, KeyActions, MouseActions, PointerAction};
use fantoccini::error::CmdError;
use fantoccini::key::Key;
use fantoccini::{Client, ClientBuilder, Locator};
use hyper_util::client::legacy::connect::HttpConnector;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use tempfile::TempDir;
use tokio::runtime::{Builder, Runtime};

/// What a small laptop leaves for a page.
const WINDOW: &str = "--window-size=1280,760";

pub struct Page {
    client: Client,
    runtime: Runtime,
    _driver: Driver,
}

impl Page {
    /// Runs `vis` on `in.txt` and `out.txt`.
    pub fn of(folder: &Folder) -> Self {
        folder.run(VIS, &["in.txt", "out.txt"]);
        let mut flags = vec![
            "--headless",
            WINDOW,
            "--disable-quic",
            "--disable-background-networking",
            "--disable-component-update",
        ];
        // Chromium refuses to run in its sandbox as root.
        if cfg!(unix) && folder.succeeds("id", &["-u"]).trim() == "0" {
            flags.push("--no-sandbox");
        }
        let mut options = json!({ "args": flags });
        if let Ok(browser) = std::env::var("CHROME") {
            options["binary"] = browser.into();
        }
        let mut builder = ClientBuilder::new(HttpConnector::new());
        builder.capabilities([("goog:chromeOptions".into(), options)].into_iter().collect());
        let mut driver = Driver::start();
        let runtime = Builder::new_current_thread().enable_all().build().unwrap();
        let client = runtime.block_on(builder.connect(&driver.address())).unwrap();
        let page = Self { client, runtime, _driver: driver };
        page.finish(page.client.goto(&format!("file://{}", folder.path("vis.html").display())));
        page.finish(page.client.wait().for_element(Locator::Css("body[data-state]")));
        page
    }

    fn finish<T>(&self, command: impl Future<Output = Result<T, CmdError>>) -> T {
        self.runtime.block_on(command).unwrap()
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

    pub fn is_drawn(&self, id: &str) -> bool {
        self.value(&format!("$('#{id}').getBoundingClientRect().width > 0")) == true
    }

    pub fn click(&self, selector: &str) {
        self.finish(self.finish(self.client.find(Locator::Css(selector))).click());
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

    /// In cells from the board's top left corner.
    pub fn point_at(&self, down: f64, right: f64) {
        let point = self.value(&format!(
            "new DOMPoint({right}, {down}).matrixTransform($('#board').getScreenCTM())"
        ));
        let [x, y] = ["x", "y"].map(|axis| point[axis].as_f64().unwrap());
        let action = PointerAction::MoveTo { duration: None, x, y };
        self.finish(self.client.perform_actions(MouseActions::new("mouse".into()).then(action)));
        self.value("new Promise(requestAnimationFrame)");
    }

    pub fn resize(&self, width: u32, height: u32) {
        self.finish(self.client.set_window_size(width, height));
    }

    /// Into whatever has the focus.
    pub fn paste(&self, text: &str) {
        self.value(&format!(
            "((data) => {{
                data.setData('text/plain', {});
                const event = new ClipboardEvent('paste', {{clipboardData: data, bubbles: true, cancelable: true}});
                const target = document.activeElement;
                if (target.dispatchEvent(event) && target.matches('textarea')) target.value += data.getData('text/plain');
            }})(new DataTransfer())",
            json!(text)
        ));
    }

    /// Waits until the page has read them.
    pub fn drop_files(&self, files: &[(&str, &[u8])]) {
        self.value(&format!(
            "new Promise((done) => {{
                new MutationObserver(() => done()).observe($('#title'), {{childList: true}});
                const data = new DataTransfer();
                for (const [name, bytes] of {}) data.items.add(new File([new Uint8Array(bytes)], name));
                document.body.dispatchEvent(new DragEvent('drop', {{dataTransfer: data, bubbles: true}}));
            }})",
            json!(files)
        ));
    }
}

impl Drop for Page {
    /// The browser would outlive its driver.
    fn drop(&mut self) {
        _ = self.runtime.block_on(self.client.clone().close());
    }
}

fn key(name: &str) -> char {
    match name {
        "ArrowDown" => Key::Down.into(),
        "ArrowRight" => Key::Right.into(),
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

struct Driver {
    process: Child,
    /// A driver that is killed leaves its browser's profile behind.
    _scratch: TempDir,
}

impl Driver {
    fn start() -> Self {
        let scratch = TempDir::new().unwrap();
        let mut command = Command::new("chromedriver");
        command.arg("--port=0").env("TMPDIR", scratch.path()).stdout(Stdio::piped());
        let process = command.spawn().expect("chromedriver should be on the PATH");
        Self { process, _scratch: scratch }
    }

    /// Waits until it has found a free port.
    fn address(&mut self) -> String {
        let mut lines =
            BufReader::new(self.process.stdout.as_mut().unwrap()).lines().map(Result::unwrap);
        let line = lines.find(|line| line.contains("started successfully on port")).unwrap();
        format!("http://127.0.0.1:{}", line.rsplit(' ').next().unwrap().trim_end_matches('.'))
    }
}

impl Drop for Driver {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
