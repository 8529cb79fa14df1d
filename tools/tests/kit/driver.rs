//! The WebDriver of the browser that `$VIEWER_BROWSER` names: `chromium`, `firefox` or `webkit`.

use serde_json::{Value, json};
use std::fs::{self, File};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use tempfile::TempDir;

/// The file in the scratch folder that gets the stderr of the driver and its browser.
const LOG: &str = "stderr.txt";

pub struct Driver {
    process: Child,
    pub address: String,
    pub capabilities: Value,
    /// A driver that is killed leaves its browser's profile behind.
    scratch: TempDir,
}

impl Driver {
    /// Returns once it listens.
    pub fn start() -> Self {
        let (program, capabilities) = match std::env::var("VIEWER_BROWSER").as_deref() {
            Err(_) | Ok("chromium") => ("chromedriver", json!({"goog:chromeOptions": chromium()})),
            Ok("firefox") => {
                ("geckodriver", json!({"moz:firefoxOptions": {"args": ["-headless"]}}))
            }
            Ok("webkit") => ("WebKitWebDriver", json!({})),
            Ok(other) => panic!("VIEWER_BROWSER is chromium, firefox or webkit: found {other}"),
        };
        let scratch = TempDir::new().unwrap();
        let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
        let mut command = Command::new(program);
        command.arg(format!("--port={}", address.port())).env("TMPDIR", scratch.path());
        let log = File::create(scratch.path().join(LOG)).unwrap();
        let process = command.stdout(Stdio::null()).stderr(log).spawn();
        let process = process.unwrap_or_else(|_| panic!("{program} should be on the PATH"));
        let mut driver =
            Self { process, address: format!("http://{address}"), capabilities, scratch };
        while TcpStream::connect(address).is_err() {
            assert_eq!(driver.process.try_wait().unwrap(), None, "{program} has ended");
            std::thread::sleep(Duration::from_millis(20));
        }
        driver
    }
}

impl Drop for Driver {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
        // Cargo shows this only for a test that fails.
        eprint!("{}", fs::read_to_string(self.scratch.path().join(LOG)).unwrap_or_default());
    }
}

fn chromium() -> Value {
    let mut flags = vec![
        "--headless",
        "--disable-quic",
        "--disable-background-networking",
        "--disable-component-update",
    ];
    // Chromium refuses to run in its sandbox as root.
    #[cfg(unix)]
    flags.extend(nix::unistd::geteuid().is_root().then_some("--no-sandbox"));
    let mut options = json!({ "args": flags });
    if let Ok(browser) = std::env::var("CHROME") {
        options["binary"] = browser.into();
    }
    options
}
