//! Splits a solver's command into variables and words, as a shell would. Pipes, redirects and
//! compound commands are refused.

use anyhow::{Context, Result, bail, ensure};
use std::process::{Command, Stdio};
use tools::checkout::SOLVER_NAME;

#[derive(Debug, PartialEq, Eq)]
pub struct Invocation {
    pub variables: Vec<(String, String)>,
    /// The name of the program, followed by its arguments.
    pub words: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    Posix,
    Windows,
}

pub fn parse(command: &str) -> Result<Invocation> {
    parse_as(if cfg!(windows) { Dialect::Windows } else { Dialect::Posix }, command)
}

fn parse_as(dialect: Dialect, command: &str) -> Result<Invocation> {
    let typed = split(dialect, command.trim())?;
    let assignments: Vec<_> = typed.iter().map_while(|word| as_assignment(word)).collect();
    let typed = &typed[assignments.len()..];
    let (values, words) = match dialect {
        Dialect::Posix => expand(&assignments, typed)?,
        Dialect::Windows => (
            assignments.iter().map(|(_, value)| unquote(value)).collect(),
            typed.iter().map(|word| unquote(word)).collect(),
        ),
    };
    ensure!(!words.is_empty(), "it names no program");
    let names = assignments.iter().map(|&(name, _)| name.to_owned());
    Ok(Invocation { variables: names.zip(values).collect(), words })
}

/// Splits `command` into words at the blanks outside quotes. The words keep their quotes, and
/// nothing is expanded yet.
fn split(dialect: Dialect, command: &str) -> Result<Vec<String>> {
    let is_posix = dialect == Dialect::Posix;
    // The closers of the quotes and substitutions that are open.
    let (mut words, mut word, mut open) = (Vec::new(), String::new(), Vec::new());
    let mut letters = command.chars().peekable();
    while let Some(letter) = letters.next() {
        word.push(letter);
        match (open.last().copied(), letter) {
            (Some(closer), _) if letter == closer => _ = open.pop(),
            (Some('\''), _) => {}
            (_, '\\') if is_posix => word.extend(letters.next()),
            (_, '`') if is_posix => open.push('`'),
            (_, '$') if is_posix => {
                let opener = letters.next_if(|next| "({".contains(*next));
                word.extend(opener);
                open.extend(opener.map(|opener| if opener == '(' { ')' } else { '}' }));
            }
            (Some('"'), _) => {}
            (_, '"' | '\'') => open.push(letter),
            (Some(_), '(') => open.push(')'),
            (Some(_), _) => {}
            (None, '#') if word == "#" => return Ok(words),
            (None, ' ' | '\t') => {
                word.pop();
                words.extend((!word.is_empty()).then(|| std::mem::take(&mut word)));
            }
            (None, '|' | '<' | '>' | '&' | '\n') => refuse_operator(dialect, letter, command)?,
            (None, ';' | '(' | ')') if is_posix => refuse_operator(dialect, letter, command)?,
            (None, _) => {}
        }
    }
    if let Some(closer) = open.last() {
        bail!("missing closing {closer}");
    }
    words.extend((!word.is_empty()).then_some(word));
    Ok(words)
}

fn refuse_operator(dialect: Dialect, operator: char, command: &str) -> Result<()> {
    let what = match operator {
        '|' => "a pipe",
        '<' | '>' => "a redirect",
        _ => "a compound command",
    };
    let wrapped = match dialect {
        // The word `wallplan` stands for the solver only outside the quotes.
        Dialect::Posix if command.split_whitespace().any(|word| word == SOLVER_NAME) => {
            format!(r#"sh -c '"$0" "$@" {operator} ...' {SOLVER_NAME} ..."#)
        }
        Dialect::Posix => format!("sh -c {}", shell_words::quote(command)),
        Dialect::Windows => format!("cmd /c \"{command}\""),
    };
    bail!("{what} needs a shell: write it as `{wrapped}`, and leave stdin and stdout to the bench")
}

fn as_assignment(word: &str) -> Option<(&str, &str)> {
    word.split_once('=').filter(|(name, _)| {
        name.starts_with(|first: char| !first.is_ascii_digit())
            && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
    })
}

/// Has `sh` expand the values of the `assignments` and the `words`, and returns both. This happens
/// once before the run, so that no case's time includes starting a shell.
fn expand(assignments: &[(&str, &str)], words: &[String]) -> Result<(Vec<String>, Vec<String>)> {
    let mut script = format!("set -- {}\n", words.join(" "));
    for (name, value) in assignments {
        script += &format!("{name}={value}\nprintf '%s\\0' \"${name}\"\n");
    }
    script += "for word do printf '%s\\0' \"$word\"; done";
    let shell = Command::new("/bin/sh").args(["-c", &script]).stdin(Stdio::null()).output();
    let shell = shell.context("cannot run /bin/sh")?;
    ensure!(shell.status.success(), "{}", String::from_utf8_lossy(&shell.stderr).trim());
    let text = String::from_utf8(shell.stdout).context("it expands to what is not UTF-8")?;
    let mut parts = text.split_terminator('\0').map(String::from);
    Ok((parts.by_ref().take(assignments.len()).collect(), parts.collect()))
}

fn unquote(word: &str) -> String {
    let mut open = None;
    let is_text = |&letter: &char| {
        let is_quote = open.map_or("\"'".contains(letter), |quote| letter == quote);
        if is_quote {
            open = open.xor(Some(letter));
        }
        !is_quote
    };
    word.chars().filter(is_text).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_windows_path_keeps_its_backslashes() {
        let command = r#"X=a\b "C:\Program Files\it's.exe" .\in\ \\host\(x)"#;
        let words =
            [r"C:\Program Files\it's.exe", r".\in\", r"\\host\(x)"].map(String::from).into();
        let expected = Invocation { variables: vec![("X".into(), r"a\b".into())], words };
        assert_eq!(parse_as(Dialect::Windows, command).unwrap(), expected);
    }
}
