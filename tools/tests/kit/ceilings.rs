//! The solver on official boards, which only the tools can draw. A mean would hide a collapse.

use crate::bench::bench;
use crate::folder::Folder;
use crate::form::quick_or_full;
use serde_json::Value;

/// Up to so many robots, the most that a score may be, in percent of its lower bound.
const CEILINGS: [(u64, u64); 4] = [(32, 130), (55, 160), (78, 240), (100, 320)];

fn cases_with_two_walls(arguments: &[&str]) -> Vec<Value> {
    let folder = Folder::new();
    bench(&folder, &[arguments, &["-W", "2", "--save", "run.json"]].concat());
    let run: Value = serde_json::from_str(&folder.read("run.json")).unwrap();
    run["cases"].as_array().unwrap().clone()
}

#[test]
fn no_board_with_two_walls_ends_far_from_its_bound() {
    let boards = quick_or_full(10, 300);
    let seeds = format!("6400-{}", 6400 + boards - 1);
    let cases = cases_with_two_walls(&["wallplan --iterations 10000", "--seeds", &seeds]);
    assert_eq!(cases.len(), boards);
    for case in cases {
        let [robots, score, bound] =
            ["robots", "score", "lower_bound"].map(|field| case[field].as_u64().unwrap());
        let (_, percent) = CEILINGS.into_iter().find(|&(most, _)| robots <= most).unwrap();
        assert!(100 * score <= percent * bound, "{case}");
    }
}

/// Without a stretch this board takes over 250 commands, though it is rated like many that need none.
#[test]
fn a_door_that_the_rating_hardly_sees_gets_a_stretch() {
    let cases =
        cases_with_two_walls(&["wallplan --iterations 60000", "--seeds", "22476", "-K", "93"]);
    assert!(cases[0]["score"].as_u64().unwrap() <= 225, "{cases:?}");
}
