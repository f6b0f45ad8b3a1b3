//! Every mistake gets its line and a plain sentence, and no text gets past the limits.

use proptest::{prelude::*, test_runner::RngSeed};

use super::{run_on, start};
use crate::{
    engine::SchedulerKind,
    language::{limits, load, shipped},
    scene::gallery,
};

/// With these statements on line 3.
fn waking(body: &str) -> String {
    format!(
        "const STATE = #{{ role: \"undecided\", v: 0 }};\nfn wake(me) {{\n{body}\n}}\nfn endless(a, b) {{ loop {{}} }}"
    )
}

fn insist_on_failures(check: &str, cases: &[(&str, &str)]) {
    for (body, words) in cases {
        let run = run_on("pair", &waking(body));
        let [failure] = run.failures() else {
            panic!("{body}: {:?}", run.failures())
        };
        assert_eq!(
            (failure.check, failure.step, run.step()),
            (check, 1, 1),
            "{body}"
        );
        assert!(
            failure.detail.starts_with("on line ") && failure.detail.contains(words),
            "{body}: {}",
            failure.detail
        );
    }
}

#[test]
fn a_mistake_in_the_text_is_refused_with_its_line() {
    for (body, words) in [
        ("let x = 1.5;", "only whole numbers"),
        ("me.ports.filter(|p| p > 1);", "Use a for loop"),
        ("eval(\"1\");", "cannot write code"),
        ("sleep(2);", "no clock"),
        ("import \"secret\" as s;", "one file"),
        ("if me.v = 1 {}", "write `==`"),
        ("if true and false {}", "Write `&&`"),
        ("for (let i = 0; i < 6; i += 1) {}", "for i in 0..6"),
        ("me.v = “a”;", "has curled"),
        ("me.v =\u{A0}1;", "no-break space"),
        ("me.v++;", "+= 1"),
        ("let x = null;", "Write `()`"),
        (
            &format!("{}1{};", "(".repeat(5000), ")".repeat(5000)),
            "nested more than",
        ),
        (&"{".repeat(5000), "nested more than"),
    ] {
        let mistake = load("test", &waking(body)).unwrap_err();
        assert!(
            mistake.line == 3 && mistake.words.contains(words),
            "{body:.40}: {mistake:?}"
        );
    }
}

#[test]
fn a_mistake_in_the_declarations_names_the_remedy() {
    for (line, words) in [
        ("const NEEDS = [\"sede\"];", "Did you mean `seed`?"),
        ("const NEED = [];", "Did you mean `NEEDS`?"),
        ("const GOAL = \"leader\";", "one leader"),
        ("const VERSION = 2;", "newer release"),
        ("const STATE = #{ x: 0 };", "cannot be named `x`"),
        ("const STATE = #{ n: 200 };", "\"counters\""),
        ("fn recieve(me, message) {}", "Did you mean `receive`?"),
        ("fn receive(me) {}", "fn receive(me, message)"),
        ("loop {}", "Is a loop endless?"),
    ] {
        let mistake = load("test", &format!("fn wake(me) {{}}\n{line}")).unwrap_err();
        assert!(
            mistake.line == 2 && mistake.words.contains(words),
            "{line}: {mistake:?}"
        );
    }
    assert!(
        load("test", &" ".repeat(limits::FILE_BYTES + 1))
            .unwrap_err()
            .words
            .contains("128 KiB")
    );
}

#[test]
fn a_mistake_in_a_run_ends_it_at_that_step() {
    insist_on_failures(
        "no-mistake",
        &[
            (
                "me.rol = \"leader\";",
                "line 3, at (0, 0), there is no field `rol`. Did you mean `role`?",
            ),
            ("me.sned(0, \"a\");", "Did you mean `send`?"),
            ("v = 1;", "write me.v"),
            ("me.ports.length;", "Write `len()`"),
            ("me.ports = [];", "cannot be changed"),
            ("if me.v == \"a\" {}", "compares a word with a number"),
            ("me.v = me.ports[9];", "has no entry 9"),
            ("[1, \"a\"].sort();", "cannot be sorted"),
            ("me.is_seed;", "Add \"seed\""),
            ("me.at(0);", "Add \"memory\""),
            ("me.coin();", "Add \"coins\""),
            ("me.expand(1);", "Add \"movement\""),
            ("try { me.coin(); } catch {}", "Add \"coins\""),
            ("me.x;", "no field `x`"),
            ("me.chirality;", "no field `chirality`"),
        ],
    );
    let run = run_on("pair", &waking("me.impossible(\"sees a ghost\");"));
    assert_eq!(
        (run.failures()[0].check, run.step()),
        ("nothing-impossible", 1)
    );
}

#[test]
fn memory_is_constant() {
    insist_on_failures(
        "constant-memory",
        &[
            ("me.v = 128;", "−128 to 127"),
            ("me.v = \"a\" + \"b\";", "does not stand in the file"),
            (
                "let m = #{}; m[\"a\" + \"b\"] = 1; me.v = m;",
                "does not stand in the file",
            ),
            ("me.v = me;", "cannot hold"),
            ("me.v = []; loop { me.v.push(1); }", "1000 values"),
            ("loop { me.v = [me.v]; }", "nested more than 8"),
            (
                "me.send(0, \"a\", #{ n: -129 });",
                "a message cannot hold -129",
            ),
            (
                "let a = []; a.pad(70, 0); me.send(0, \"a\", #{ a: a });",
                "more than 64 values",
            ),
        ],
    );
    let counting = format!("const NEEDS = [\"counters\"];{}", waking("me.v = 128;"));
    assert!(run_on("pair", &counting).failures().is_empty());
}

#[test]
fn what_has_no_end_meets_a_limit() {
    insist_on_failures(
        "no-mistake",
        &[
            ("loop {}", "20,000 operations"),
            ("loop { try { loop {} } catch {} }", "20,000 operations"),
            ("[3, 1, 2].sort(\"endless\")", "20,000 operations"),
            ("wake(me);", "24 deep"),
            ("let a = [1]; loop { a += a; }", "2,000 entries"),
            ("let s = \"ab\"; loop { s += s; }", "16,384 bytes"),
            (
                "let s = \"a\"; s.pad(16000, \"a\"); s.replace(\"a\", s);",
                "16,384 bytes",
            ),
            (
                "let s = \"a\"; loop { s.pad(9, \"\"); }",
                "20,000 operations",
            ),
            (
                "let a = []; for i in 0..900 { a = [a]; } print(a);",
                "nested more than 8",
            ),
            (
                "let a = #{}; for i in 0..900 { a = #{ a: a }; } a in [a];",
                "nested more than 8",
            ),
            ("loop { me.send(1, \"a\"); }", "at most 64 times"),
        ],
    );
    let flood = "fn wake(me) { for port in me.ports { me.send(port, \"a\"); } }
        fn receive(me, message) { wake(me); wake(me); }";
    let run = run_on("hexagon", flood);
    assert!(run.failures()[0].check == "bounded-queues" && run.step() < 5);
}

/// Pieces that the language gives a meaning, so that a mutation often gets past the parser.
const PIECES: [&str; 24] = [
    "me",
    "()",
    "-1",
    "128",
    "\"",
    "`${",
    "}",
    "{",
    "[]",
    "#{}",
    ".",
    ";",
    "fn ",
    "const ",
    "///",
    "/*",
    "\n",
    "é",
    "\u{0}",
    "this",
    "loop {}",
    "me.at(0)",
    "9223372036854775807",
    "",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(0), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_mutated_file_is_refused_at_one_of_its_lines_or_runs(
        name in prop::sample::select(Vec::from_iter(shipped::examples())),
        edits in prop::collection::vec((any::<prop::sample::Index>(), prop::sample::select(&PIECES[..])), 1..3),
    ) {
        let mut text = shipped::text(name).unwrap().to_owned();
        for (place, piece) in edits {
            let bytes = place.get(&crate::language::tokens::tokens(&text)).bytes.clone();
            text.replace_range(bytes, piece);
        }
        match load("test", &text) {
            Ok(algorithm) => start(&algorithm, gallery::find("triangle").unwrap(), SchedulerKind::Random).run_until(30),
            Err(mistake) => prop_assert!((1..=text.lines().count() + 1).contains(&mistake.line) && !mistake.words.is_empty()),
        }
    }
}

#[test]
fn finding_nothing_to_do_counts_towards_a_slice() {
    // Each activation is cheap, and the guard after it is dear.
    let text = "const NEEDS = [\"counters\"]; const STATE = #{ count: 0, is_due: false };
        fn wake(me) { me.send(me.ports[0], \"a\"); me.is_due = true; }
        fn receive(me, message) { wake(me); }
        fn act(me) {
            if me.is_due { me.is_due = false; me.count += 1; } else { for i in 0..5000 {} }
        }";
    let (algorithm, scene) = (load("test", text).unwrap(), gallery::find("pair").unwrap());
    let mut run = start(&algorithm, scene, SchedulerKind::Random);
    let slice = crate::observe::Limit::step(1000).sliced(run.view(), 20_000);
    run.world.advance(slice, &[], None);
    assert!((1..10).contains(&run.step()), "{}", run.step());
}
