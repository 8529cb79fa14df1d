//! Reads and scores anybody's answer.

use crate::answer::{Answer, Command};
use crate::files;
use crate::grid::Direction;
use crate::problem::{self, Problem};
use crate::sim::Sim;
use crate::text::{self, TextError, Words, quote};
use std::io::Read;

pub fn read_answer(problem: &Problem, source: impl Read) -> Result<Answer, TextError> {
    let text = text::decode(&files::read_all(source)?)?;
    let mut words = Words::new(&text);
    let last = problem.robots.len() - 1;
    let added_walls = problem::parse_walls(&mut words)?;
    let group = |robot| words.number(format_args!("the group of robot {robot}"), 0..=last);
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

fn parse_command(kind: &str, words: &mut Words, last: usize) -> Result<Command, TextError> {
    let (command, what): (fn(usize, Direction) -> Command, _) = match kind {
        "g" => (Command::Group, "the group number"),
        "i" => (Command::Individual, "the robot number"),
        word => {
            return Err(words.error(format!("a command starts with g or i: found {}", quote(word))));
        }
    };
    let target = words.number(what, 0..=last)?;
    let word = words.word("a direction")?;
    match word.parse().ok().and_then(Direction::from_letter) {
        Some(direction) => Ok(command(target, direction)),
        None => Err(words.error(format!("a direction is U, D, L or R: found {}", quote(word)))),
    }
}

/// How far the robots end from their goals, in all.
pub fn final_distance(problem: &Problem, answer: &Answer) -> usize {
    let mut sim = Sim::new(problem, answer);
    for &command in &answer.commands {
        sim.apply(command);
    }
    sim.distance()
}
