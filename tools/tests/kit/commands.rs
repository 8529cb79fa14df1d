//! bench takes a solver's command as a shell does.

use crate::bench::BENCH;
use crate::folder::Folder;

/// What a script prints on stderr that echoes `$X`, `$Y` and its arguments.
fn received(command: &str, options: &[&str], kept: &str) -> String {
    let folder = Folder::new();
    folder.write("echo.sh", r#"printf '[%s]' "$X" "$Y" "$@" >&2"#);
    folder.run(BENCH, &[&[command, "--seeds", "0", "--keep", "k"], options].concat());
    folder.read(&format!("k/err/{kept}"))
}

#[test]
fn words_are_assigned_expanded_and_unquoted() {
    let home = std::env::var("HOME").unwrap();
    for (command, expected) in [
        ("X=1 Y='a b' sh echo.sh Z=2", "[1][a b][Z=2]".to_owned()),
        ("X=~/a Y=$X/b sh echo.sh ~ '~'", format!("[{home}/a][{home}/a/b][{home}][~]")),
        (
            r#"X= Y= sh echo.sh "$HOME/a b" ${UNSET:-c d} '$HOME' \$a"#,
            format!("[][][{home}/a b][c][d][$HOME][$a]"),
        ),
        ("X= Y= sh e*.sh ??.txt '*' no* # a | comment", "[][][in.txt][*][no*]".into()),
        (
            r#"X= Y= sh echo.sh $(echo a | tr a b) $((1 + 2)) "" a\|b ">""#,
            "[][][b][3][][a|b][>]".into(),
        ),
    ] {
        assert_eq!(received(command, &[], "0000.txt"), expected, "{command}");
    }
}

#[test]
fn a_repeat_gets_its_solver_seed() {
    let command = "X={solver-seed} Y= sh echo.sh -s{solver-seed}";
    assert_eq!(received(command, &["--repeats", "3"], "0000.seed2.txt"), "[2][][-s2]");
}

#[test]
fn what_needs_a_shell_is_named_with_the_way_to_write_it() {
    let folder = Folder::new();
    for (command, cause) in [
        ("./sol | tee log", "a pipe needs a shell: write it as `sh -c './sol | tee log'`"),
        ("wallplan --stats | tee log", r#"write it as `sh -c '"$0" "$@" | ...' wallplan ...`"#),
        ("./sol 2>log", "a redirect needs a shell"),
        ("./sol < in.txt", "a redirect needs a shell"),
        ("cd x && ./sol", "a compound command needs a shell"),
        ("./sol; true", "a compound command needs a shell"),
        ("./sol 'a", "missing closing '"),
        ("X=1", "it names no program"),
        ("", "it names no program"),
    ] {
        let message = folder.fails(BENCH, &[command]);
        assert!(message.contains(cause), "{message}");
    }
    assert!(!folder.path("log").exists());
}
