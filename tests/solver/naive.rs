//! A scorer written straight from the rules. It shares no code with the solver.

use std::collections::HashSet;

const N: i32 = 30;

type Point = (i32, i32);

#[derive(Debug, PartialEq, Eq)]
pub struct Verdict {
    pub commands: usize,
    pub distance: usize,
    pub positions: Vec<Point>,
}

impl Verdict {
    pub fn score(&self) -> usize {
        self.commands + 100 * self.distance
    }
}

/// Plays an answer, and panics if it is illegal.
pub fn judge(input: &str, output: &str) -> Verdict {
    let (mut input, mut output) = (input.split_whitespace(), output.split_whitespace());
    assert_eq!(number(&mut input), N);
    let count = number(&mut input);
    let mut point = || (number(&mut input), number(&mut input));
    let (mut positions, goals): (Vec<Point>, Vec<Point>) =
        (0..count).map(|_| (point(), point())).unzip();
    let walls = &read_walls(&mut input) | &read_walls(&mut output);
    let groups: Vec<i32> = (0..count).map(|_| number(&mut output)).collect();
    assert!(groups.iter().all(|group| (0..count).contains(group)), "a group is out of range");

    let mut commands = 0;
    while let Some(kind) = output.next() {
        let target = number(&mut output);
        assert!((0..count).contains(&target), "a command's target is out of range");
        let mut movers: Vec<usize> = match kind {
            "g" => (0..groups.len()).filter(|&robot| groups[robot] == target).collect(),
            "i" => vec![target as usize],
            _ => panic!("unknown command {kind}"),
        };
        let (down, right) = offset(output.next().expect("a direction"));
        movers.sort_by_key(|&robot| -(positions[robot].0 * down + positions[robot].1 * right));
        for robot in movers {
            let here = positions[robot];
            let there = (here.0 + down, here.1 + right);
            let is_inside = (0..N).contains(&there.0) && (0..N).contains(&there.1);
            if is_inside
                && !positions.contains(&there)
                && !walls.contains(&(here.min(there), here.max(there)))
            {
                positions[robot] = there;
            }
        }
        commands += 1;
    }
    assert!(commands <= (count * N * N) as usize, "too many commands");
    let apart =
        |(at, goal): (&Point, &Point)| (at.0.abs_diff(goal.0) + at.1.abs_diff(goal.1)) as usize;
    Verdict { commands, distance: positions.iter().zip(&goals).map(apart).sum(), positions }
}

fn number<'a>(words: &mut impl Iterator<Item = &'a str>) -> i32 {
    words.next().expect("a number").parse().expect("a number")
}

fn offset(direction: &str) -> Point {
    match direction {
        "U" => (-1, 0),
        "D" => (1, 0),
        "L" => (0, -1),
        "R" => (0, 1),
        _ => panic!("unknown direction {direction}"),
    }
}

/// Each wall as its two cells, the smaller first.
fn read_walls<'a>(words: &mut impl Iterator<Item = &'a str>) -> HashSet<(Point, Point)> {
    let mut walls = HashSet::new();
    for (down, right) in [(0, 1), (1, 0)] {
        for row in 0..N - down {
            let bits = words.next().expect("a wall row");
            assert_eq!(bits.len() as i32, N - right);
            for (column, bit) in (0..).zip(bits.chars()) {
                assert!(bit == '0' || bit == '1');
                if bit == '1' {
                    walls.insert(((row, column), (row + down, column + right)));
                }
            }
        }
    }
    walls
}
