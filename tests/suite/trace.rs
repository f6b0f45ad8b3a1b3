//! `trace`, held against the report and against itself.

use std::{
    collections::BTreeMap,
    io::{BufRead, BufReader},
    process::Stdio,
};

use serde_json::{Value, json};

use crate::program::Folder;

fn trace(folder: &Folder, arguments: &str) -> Vec<Value> {
    folder
        .run(&format!("trace {arguments}"), 0)
        .out
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn list<'a>(entry: &'a Value, name: &str) -> &'a [Value] {
    entry[name].as_array().unwrap()
}

#[test]
fn every_message_that_is_sent_is_taken_once_and_the_totals_are_the_report_s() {
    let folder = Folder::new();
    for run in [
        "row-of-four",
        "hexagon --scheduler synchronous",
        "hexagon --protocol erosion --seed 3",
    ] {
        let (entries, report) = (trace(&folder, run), folder.json(&format!("run {run}"), 0));
        let (mut sent, mut taken) = (Vec::new(), Vec::new());
        for entry in &entries {
            let me = &entry["particle"];
            assert_eq!(
                entry["at"],
                report["particles"][me.as_u64().unwrap() as usize]["at"]
            );
            sent.extend(
                list(entry, "sent")
                    .iter()
                    .map(|one| json!([me, one["to"], entry["step"], one["text"]]).to_string()),
            );
            taken.extend(
                list(entry, "took")
                    .iter()
                    .map(|one| json!([one["from"], me, one["sent"], one["text"]]).to_string()),
            );
        }
        sent.sort();
        taken.sort();
        assert_eq!(sent, taken);
        assert_eq!(
            json!([entries.len(), sent.len()]),
            json!([report["activations"], report["messages"]])
        );

        let table = folder.run(&format!("trace {run} --format csv"), 0).out;
        let numbers = |row: &str| row.split(',').map(|cell| cell.parse().unwrap()).collect();
        let rows: Vec<Vec<u64>> = table.lines().skip(1).map(numbers).collect();
        assert!(
            rows.iter()
                .all(|row| row[4] == row[5..].iter().sum::<u64>())
        );
        let sums = [2, 3, 4].map(|column| rows.iter().map(|row| row[column]).sum::<u64>());
        assert_eq!(
            json!(sums),
            json!([report["steps"], report["activations"], report["messages"]])
        );
        assert_eq!(report["activation_units"], rows.len());
    }
}

#[test]
fn a_line_has_the_promised_fields_and_a_range_is_a_slice_of_the_whole() {
    let folder = Folder::new();
    let whole = trace(&folder, "triangle --scheduler round-robin");
    let second = &whole[1];
    assert_eq!(
        json!([second["step"], second["moved"], second["changed"]["Phase"]]),
        json!([2, [], "Grey election"])
    );
    let hello = list(&whole[2], "took")
        .iter()
        .find(|one| one["text"] == "Hello")
        .unwrap();
    assert_eq!(hello["kind"], "chirality");
    assert!(list(&whole[2], "lines").contains(&json!("chirality 4")));
    assert_eq!(
        trace(
            &folder,
            "triangle --scheduler round-robin --from 5 --step 9"
        ),
        whole[4..9]
    );
    folder.run("run triangle --scheduler round-robin --save run.ron", 0);
    assert_eq!(trace(&folder, "run.ron"), whole);
    assert!(
        folder
            .run("trace triangle --from 99999", 2)
            .err
            .contains("after the last step")
    );
    assert!(
        folder
            .run("trace triangle --from 9 --step 5", 2)
            .err
            .contains("before the first step")
    );
    assert_eq!(
        folder
            .run("trace triangle --max-steps 4", 1)
            .out
            .lines()
            .count(),
        4
    );
    assert!(
        folder
            .run("trace row-of-four --flaw stale-draws", 1)
            .err
            .contains("one-leader")
    );
}

#[test]
fn vector_clocks_are_those_that_the_messages_give() {
    let (folder, run) = (Folder::new(), "triangle --scheduler synchronous");
    let log = folder.run(&format!("trace {run} --format shiviz"), 0).out;
    let stamps: Vec<_> = log
        .lines()
        .skip(2)
        .step_by(2)
        .map(|line| line.split_once(' ').unwrap())
        .collect();
    let entries = trace(&folder, run);
    assert_eq!(stamps.len(), entries.len());
    let mut clocks: BTreeMap<(u64, u64), BTreeMap<String, u64>> = BTreeMap::new();
    for (entry, (host, stamp)) in entries.iter().zip(stamps) {
        let pair =
            |one: &Value, names: [&str; 2]| names.map(|name| one[name].as_u64().unwrap()).into();
        let (me, step): (u64, u64) = pair(entry, ["particle", "step"]);
        let mut clock = clocks
            .range((me, 0)..(me, step))
            .next_back()
            .map(|(_, own)| own.clone())
            .unwrap_or_default();
        for (other, &ticks) in list(entry, "took")
            .iter()
            .flat_map(|one| &clocks[&pair(one, ["from", "sent"])])
        {
            let known = clock.entry(other.clone()).or_default();
            *known = ticks.max(*known);
        }
        *clock.entry(format!("p{me}")).or_default() += 1;
        assert_eq!(
            (host, serde_json::from_str::<Value>(stamp).unwrap()),
            (&*format!("p{me}"), json!(clock))
        );
        clocks.insert((me, step), clock);
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let folder = Folder::new();
    let mut child = folder
        .command("trace sponge")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let first = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .next()
        .unwrap()
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(first.starts_with("{\"step\":1,"));
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
