//! The solver on official boards, which only the tools can draw. A mean would hide a collapse.

use crate::bench::bench;
use crate::folder::Folder;
use serde_json::Value;

/// Up to so many robots, the most that a score may be, in percent of its lower bound.
const CEILINGS: [(u64, u64); 4] = [(32, 130), (55, 160), (78, 240), (100, 320)];

#[test]
fn no_board_with_two_walls_ends_far_from_its_bound() {
    let folder = Folder::new();
    let options = ["--seeds", "6400-6699", "-W", "2", "--save", "run.json"];
    bench(&folder, &[&["wallplan --iterations 10000"], &options[..]].concat());
    let run: Value = serde_json::from_str(&folder.read("run.json")).unwrap();
    let cases = run["cases"].as_array().unwrap();
    assert_eq!(cases.len(), 300);
    for case in cases {
        let [robots, score, bound] =
            ["robots", "score", "lower_bound"].map(|field| case[field].as_u64().unwrap());
        let (_, percent) = CEILINGS.into_iter().find(|&(most, _)| robots <= most).unwrap();
        assert!(100 * score <= percent * bound, "{case}");
    }
}
