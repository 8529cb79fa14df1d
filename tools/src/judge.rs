//! Reads and scores anybody's answer.

use crate::answer::{Answer, Command};
use crate::files;
use crate::grid::Direction;
use crate::problem::{self, Problem};
use crate::sim::Sim;
use crate::text::{self, TextError, Words, quote};
use std::io::Read;

/// Returns the reason why the organisers' scorer would refuse the encoding of an answer, if it
/// would. `read_answer` accepts more encodings than that scorer does.
pub fn encoding_fault(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => {
            Some("it is UTF-16, and the judge reads plain UTF-8")
        }
        [0xEF, 0xBB, 0xBF, ..] => Some("it has a byte-order mark, and the judge reads plain UTF-8"),
        _ => None,
    }
}

pub fn read_answer(problem: &Problem, source: impl Read) -> Result<Answer, TextError> {
    let text = text::decode(&files::read_all(source, files::MOST_MEBIBYTES)?)?;
    let mut words = Words::new(&text);
    let last = problem.robots.len() - 1;
    let added_walls = problem::parse_walls(&mut words)?;
    let group = |robot| index(&mut words, &format!("the group of robot {robot}"), last);
    let groups = (0..=last).map(group).collect::<Result<_, _>>()?;
    let mut commands = Vec::new();
    while let Ok(kind) = words.word("a command") {
        commands.push(parse_command(kind, &mut words, last)?);
        if commands.len() > problem.command_limit() {
            return Err(words.error(format!("more than {} commands", problem.command_limit())));
        }
    }
    Ok(Answer { added_walls, groups, commands })
}

/// Reads a robot's or a group's number, from 0 to `last`. The organisers' scorer reads it as
/// unsigned, so even `-0` is an error. `what` names the number in an error.
fn index(words: &mut Words, what: &str, last: usize) -> Result<usize, TextError> {
    let signed = words.peek().filter(|word| word.starts_with('-'));
    let number = words.number(what, 0..=last)?;
    match signed {
        Some(word) => Err(words.error(format!("{what} must have no minus: found {}", quote(word)))),
        None => Ok(number),
    }
}

fn parse_command(kind: &str, words: &mut Words, last: usize) -> Result<Command, TextError> {
    let (command, what): (fn(usize, Direction) -> Command, _) = match kind {
        "g" => (Command::Group, "the group number"),
        "i" => (Command::Individual, "the robot number"),
        word => {
            return Err(words.error(format!("a command starts with g or i: found {}", quote(word))));
        }
    };
    let target = index(words, what, last)?;
    let word = words.word("a direction")?;
    match word.parse().ok().and_then(Direction::from_letter) {
        Some(direction) => Ok(command(target, direction)),
        None => Err(words.error(format!("a direction is U, D, L or R: found {}", quote(word)))),
    }
}

/// Plays `answer`, and returns the sum of the robots' distances from their goals at its end.
pub fn final_distance(problem: &Problem, answer: &Answer) -> usize {
    let mut sim = Sim::new(problem, answer);
    for &command in &answer.commands {
        sim.apply(command);
    }
    sim.distance()
}
