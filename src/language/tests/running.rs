//! What the language promises of a sound file.

use serde_json::{Value, json};

use super::run_on;
use crate::{
    language::{load, shipped},
    observe::Execution,
    study::verify_shapes,
};

fn field(run: &Execution, name: &str) -> Vec<Value> {
    let particles = run.report().particles.into_iter();
    particles
        .map(|particle| particle.state.unwrap()[name].clone())
        .collect()
}

#[test]
fn expressions_have_the_values_that_the_manual_gives() {
    for (expression, value) in [
        ("-1 % 6", json!(5)),
        ("me.ports", json!([0])),
        ("is_arc([5, 0, 1])", json!(true)),
        ("is_arc([0, 2])", json!(false)),
        ("[1, [()]] == [1, [()]]", json!(true)),
        ("#{ a: 1 } != #{ b: 1 }", json!(true)),
        ("[1, 2] == [1, \"b\"]", json!(false)),
        ("[2] in [[1], [2]]", json!(true)),
        ("`${[1, \"a\"]}`.len()", json!(8)),
        ("if false { 1 }", json!(null)),
        ("{ let a = [1]; for x in a { x = 2; } a }", json!([1])),
        (
            "{ let s = \"a\"; s.pad(4, \"bc\"); s.replace(\"b\", \"\"); s }",
            json!("ac"),
        ),
    ] {
        let text =
            format!("const STATE = #{{ v: \"ac\" }}; fn wake(me) {{ me.v = {expression}; }}");
        let run = run_on("pair", &text);
        assert_eq!(
            field(&run, "v")[0],
            value,
            "{expression}: {:?}",
            run.failures()
        );
    }
}

#[test]
fn a_particle_is_enabled_while_act_would_do_something() {
    let run = run_on(
        "single",
        "const STATE = #{ n: 0 }; fn act(me) { print(1); if me.n < 3 { me.n += 1; } }",
    );
    assert!(run.is_silent());
    assert_eq!((run.step(), field(&run, "n")), (3, vec![json!(3)]));
}

#[test]
fn a_message_tells_both_its_ports_and_a_neighbour_can_be_written() {
    let sending = "const NEEDS = [\"common direction\"]; const STATE = #{ got: () };
        fn wake(me) { me.send(6, \"a\", #{ n: 7 }); }
        fn receive(me, m) { me.got = [m.kind, m.port, m.sender_port, m.n]; }";
    assert_eq!(
        field(&run_on("pair", sending), "got"),
        [json!(null), json!(["a", 3, 0, 7])]
    );
    let writing =
        "const NEEDS = [\"memory\", \"seed\", \"sequential\"]; const STATE = #{ got: () };
        fn wake(me) { if me.is_seed { let other = me.at(0); other.got = other.port; } }";
    assert_eq!(
        field(&run_on("pair", writing), "got"),
        [json!(null), json!(3)]
    );
}

#[test]
fn a_neighbours_field_is_assigned_in_place() {
    for (statement, value) in [
        ("me.at(0).v = 4;", json!(4)),
        ("me.at(me.ports[0]) /* East */ .v[1] += 5;", json!([1, 7])),
        (
            "me.at(0).v[me.at(0).v[0]] = me.at(0).v == [1, 2];",
            json!([1, true]),
        ),
        ("me.at(0).v.push(3);", json!([1, 2, 3])),
    ] {
        let text = format!(
            "const NEEDS = [\"memory\", \"seed\", \"sequential\"]; const STATE = #{{ v: [1, 2] }};
            fn wake(me) {{ if me.is_seed {{ {statement} }} }}"
        );
        let run = run_on("pair", &text);
        assert_eq!(field(&run, "v")[1], value, "{:?}", run.failures());
    }
    let to_nobody = "const NEEDS = [\"memory\"]; const STATE = #{ v: 0 };
        fn wake(me) { me.at(1).v = 1; }";
    let detail = &run_on("pair", to_nobody).failures()[0].detail.clone();
    assert!(
        detail.contains("line 2") && detail.contains("()"),
        "{detail}"
    );
}

#[test]
fn each_kind_of_check_fails_at_its_own_step() {
    let text = "const STATE = #{ n: 0 }; fn act(me) { if me.n < 3 { me.n += 1; } }
        fn each_small(particle) { particle.n < 1 }
        fn always_apart(world) { world.particles[0].n < 2 }
        fn finally_none(world) { `${world.particles[1].x} is east` }";
    let run = run_on("pair", text);
    let failures: Vec<_> = run
        .failures()
        .iter()
        .map(|one| (one.check, one.step))
        .collect();
    assert_eq!(failures, [("small", 1), ("apart", 2), ("none", 3)]);
    assert!(run.failures()[2].detail.ends_with("2 is east"));
}

#[test]
fn the_world_counts_its_leaders_and_its_mail() {
    let text = "const STATE = #{ role: () };
        fn wake(me) { me.role = \"leader\"; for port in me.ports { me.send(port, \"a\"); } }
        fn always_telling(world) { `${world.leaders} and ${world.waiting}` }";
    assert!(
        run_on("triangle", text).failures()[0]
            .detail
            .ends_with("3 and 6")
    );
}

#[test]
fn a_claim_to_terminate_is_checked() {
    let failed = |declarations: &str, body: &str| {
        let text = format!(
            "{declarations} const STATE = #{{ role: \"undecided\" }};
            fn wake(me) {{ {body} for port in me.ports {{ me.send(port, \"hello\"); }} }}
            fn receive(me, message) {{ if me.role == \"follower\" {{ me.role = \"leader\"; }} }}"
        );
        Vec::from_iter(
            run_on("triangle", &text)
                .failures()
                .iter()
                .map(|failure| failure.check),
        )
    };
    let (claim, none) = ("const TERMINATES = true;", [""; 0]);
    assert_eq!(failed(claim, "me.role = \"leader\";"), none);
    assert_eq!(failed(claim, "me.role = \"follower\";"), ["answers-final"]);
    assert_eq!(failed(claim, "me.role = \"candidate\";"), ["all-terminate"]);
    assert_eq!(failed("", "me.role = \"follower\";"), none);

    let several = "const GOAL = \"some leader\";";
    assert_eq!(failed(several, "me.role = \"leader\";"), none);
    assert_eq!(failed(several, ""), ["some-leader"]);
    assert!(load("test", "const TERMINATES = 1; fn wake(me) {}").is_err());
}

#[test]
fn comments_and_layout_change_no_digest() {
    let text = shipped::text("tree").unwrap();
    let lines = text.lines().filter(|line| !line.starts_with("//"));
    let bare = lines
        .map(str::trim)
        .collect::<Vec<_>>()
        .join(" /* \"a word\" */ ");
    let [one, other] = [text, &bare].map(|text| run_on("hexagon", text));
    assert_eq!(one.report().digest, other.report().digest);
    let behaviour = |text| load("test", text).unwrap().behaviour();
    assert_eq!(behaviour(text), behaviour(&bare));
    assert_ne!(behaviour(text), behaviour(&bare.replace("!=", "==")));
}

#[test]
fn the_examples_pass_verify() {
    for name in shipped::examples() {
        // One of them never ends on some shapes, and is run to its step limit.
        let largest = if name == "roll" { 2 } else { 4 };
        let found = verify_shapes(shipped::find(name).unwrap(), largest).counterexample;
        assert_eq!(found.map(|(failure, _)| failure), None, "{name}");
    }
}
