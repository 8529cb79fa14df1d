//! Tests the answers on a few special boards, and the naive scorer on the statement's answer.

use crate::binary::{STATEMENT_INPUT, open_board, run, stat};
use crate::naive::judge;

#[test]
fn the_statements_answer_scores_109100() {
    assert_eq!(judge(STATEMENT_INPUT, include_str!("../samples/statement.out")).score(), 109_100);
}

#[test]
fn the_answer_is_complete_however_short_the_search() {
    for iterations in [0, 1, 100, 3000] {
        let run = run(&format!("--iterations {iterations}"), STATEMENT_INPUT);
        assert_eq!(judge(STATEMENT_INPUT, &run.stdout).distance, 0, "{iterations} iterations");
    }
}

#[test]
fn an_impossible_board_gets_a_legal_answer_and_a_warning() {
    // One lane winds through the board, and its two robots would have to pass each other.
    let mut input =
        format!("30 2\n0 0 0 5\n0 5 0 0\n{}", format!("{}\n", "0".repeat(29)).repeat(30));
    for row in 0..29 {
        let wall = "1".repeat(29);
        input += &if row % 2 == 0 { format!("{wall}0\n") } else { format!("0{wall}\n") };
    }
    let run = run("--iterations 2000", &input);
    assert_eq!(run.code, Some(0));
    assert_eq!(
        run.stderr,
        "wallplan: found no complete answer: the distances to the goals add up to 1\n"
    );
    // The best is to send one home, and the other round the bend to the cell below its goal.
    assert_eq!(judge(&input, &run.stdout).score(), 5 + 54 + 100);
}

#[test]
fn a_schedule_that_cannot_be_improved_is_annealed_at_once() {
    // One command brings all three home, which the last resort does in three.
    let input = open_board(&["5 5 5 6", "9 9 9 10", "20 3 20 4"]);
    let stats = run("--iterations 100000000 --stats", input).stderr;
    assert_eq!(stat(&stats, "score"), "1");
    assert!(stat(&stats, "iterations").parse::<u64>().unwrap() < 5000, "{stats}");
}
