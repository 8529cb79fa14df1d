//! A page of `vis`, open in a headless browser.

use crate::folder::Folder;
use crate::vis::VIS;
use headless_chrome::browser::tab::point::Point;
use headless_chrome::{Browser, LaunchOptions, Tab};
use serde_json::{Value, json};
use std::ffi::OsStr;
use std::sync::Arc;
use std::time::Duration;

/// What a small laptop leaves for a page.
const WINDOW: (u32, u32) = (1280, 760);

pub struct Page {
    pub tab: Arc<Tab>,
    _browser: Browser,
}

impl Page {
    /// Runs `vis` on `in.txt` and `out.txt`.
    pub fn of(folder: &Folder) -> Self {
        folder.run(VIS, &["in.txt", "out.txt"]);
        // Chromium refuses to run in its sandbox as root.
        let is_root = cfg!(unix) && folder.succeeds("id", &["-u"]).trim() == "0";
        let flags =
            ["--disable-quic", "--disable-background-networking", "--disable-component-update"];
        let options = LaunchOptions {
            sandbox: !is_root,
            args: flags.map(OsStr::new).into(),
            window_size: Some(WINDOW),
            idle_browser_timeout: Duration::from_secs(300),
            ..Default::default()
        };
        let browser = Browser::new(options).unwrap();
        let tab = browser.new_tab().unwrap();
        tab.navigate_to(&format!("file://{}", folder.path("vis.html").display())).unwrap();
        tab.wait_until_navigated().unwrap().wait_for_element("body[data-state]").unwrap();
        Self { tab, _browser: browser }
    }

    /// In the script, `$` finds an element and `$$` an array of them.
    pub fn value(&self, script: &str) -> Value {
        let script = format!(
            "(async ($, $$) => JSON.stringify(await ({script}) ?? null))
             (s => document.querySelector(s), s => [...document.querySelectorAll(s)])"
        );
        let result = self.tab.evaluate(&script, true).unwrap();
        let text = result.value.unwrap_or_else(|| panic!("{:?}", result.description));
        serde_json::from_str(text.as_str().unwrap()).unwrap()
    }

    pub fn text(&self, id: &str) -> String {
        self.value(&format!("$('#{id}').textContent")).as_str().unwrap().into()
    }

    pub fn is_drawn(&self, id: &str) -> bool {
        self.value(&format!("$('#{id}').getBoundingClientRect().width > 0")) == true
    }

    pub fn click(&self, selector: &str) {
        self.tab.find_element(selector).unwrap().click().unwrap();
    }

    /// Key names, with spaces between.
    pub fn press(&self, keys: &str) {
        keys.split(' ').for_each(|key| _ = self.tab.press_key(key).unwrap());
    }

    /// In cells from the board's top left corner.
    pub fn point_at(&self, down: f64, right: f64) {
        let point = self.value(&format!(
            "new DOMPoint({right}, {down}).matrixTransform($('#board').getScreenCTM())"
        ));
        let [x, y] = ["x", "y"].map(|axis| point[axis].as_f64().unwrap());
        self.tab.move_mouse_to_point(Point { x, y }).unwrap();
        self.value("new Promise(requestAnimationFrame)");
    }

    pub fn paste(&self, text: &str) {
        self.value(&format!(
            "((data) => {{
                data.setData('text/plain', {});
                document.body.dispatchEvent(new ClipboardEvent('paste', {{clipboardData: data, bubbles: true}}));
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
