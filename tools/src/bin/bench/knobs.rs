//! The `WALLPLAN_` variables, each of which sets a knob of the solver's tuning build.

use crate::shell::Invocation;

const PREFIX: &str = "WALLPLAN_";

/// Tells whether a knob's variable reaches the command: by an assignment before it, by a wrapper
/// such as `env`, or from the bench's own environment.
pub fn are_set_for(invocation: &Invocation) -> bool {
    let Invocation { variables, words } = invocation;
    let mut assigned = variables.iter().map(|(name, _)| name).chain(words);
    assigned.any(|name| name.starts_with(PREFIX)) || !inherited_by(invocation).is_empty()
}

/// Returns the knobs that a command inherits from the bench's environment, in the form that would
/// stand before it in a shell, such as `WALLPLAN_GAIN=8 `.
pub fn inherited_by(invocation: &Invocation) -> String {
    let mut assignments = Vec::new();
    for (name, value) in std::env::vars_os() {
        let name = name.to_string_lossy();
        if name.starts_with(PREFIX) && invocation.variables.iter().all(|(own, _)| *own != name) {
            assignments.push(format!("{name}={} ", shell_words::quote(&value.to_string_lossy())));
        }
    }
    assignments.sort();
    assignments.concat()
}
