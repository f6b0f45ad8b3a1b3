//! `mark`, on a class as a course system exports it.

use std::{
    fs,
    io::{Cursor, Write},
};

use serde_json::Value;
use zip::{ZipWriter, write::SimpleFileOptions};

use crate::program::Folder;

const RIGHT: &str = include_str!("../solutions/no-holes.rhai");

/// With a smaller version of the task `no-holes` as `task.ron`.
fn folder() -> Folder {
    let (folder, task) = (
        Folder::new(),
        include_str!("../../assets/tasks/no-holes.ron"),
    );
    let smaller = task
        .replace("every: 6", "every: 3")
        .replace("7, 12, 20, 40, 140", "9");
    folder.write("task.ron", smaller);
    fs::create_dir(folder.path("class")).unwrap();
    folder
}

fn wrong() -> String {
    RIGHT.replace("is_arc(rivals)", "true")
}

fn zipped(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        writer
            .start_file(*name, SimpleFileOptions::default())
            .unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// Each entry's file, with its reason or "passed".
fn outcomes(list: &Value) -> Vec<(String, &str)> {
    let entries = list.as_array().unwrap().iter();
    let file = |entry: &Value| entry["file"].as_str().unwrap().replace('\\', "/");
    entries
        .map(|entry| (file(entry), entry["reason"].as_str().unwrap_or("passed")))
        .collect()
}

#[test]
fn every_file_of_a_class_is_marked_or_named() {
    let folder = folder();
    fs::create_dir_all(folder.path("class/Zoë Ñ/work")).unwrap();
    fs::create_dir(folder.path("class/nothing")).unwrap();
    folder.write(
        "class/Zoë Ñ/work/A b.RHAI.txt",
        format!("\u{FEFF}{}", RIGHT.replace('\n', "\r\n")),
    );
    folder.write("class/binary.rhai", [0xD0, 0xCF, 0, 0, 1]);
    folder.write("class/broken.rhai", "fn act(me) {\n  let = 3;\n}");
    folder.write("class/damaged.zip", "PK");
    folder.write("class/empty.rhai", "");
    folder.write(
        "class/greedy.rhai",
        RIGHT.replace("\"no holes\"", "\"seed\""),
    );
    folder.write(
        "class/growing.rhai",
        RIGHT.replace("let rivals = [];", "let a = [1]; loop { a += a; }"),
    );
    folder.write(
        "class/looping.rhai",
        RIGHT.replace("let rivals = [];", "loop {}"),
    );
    folder.write("class/notes.pdf", "%PDF");
    let inner = zipped(&[("é.rhai", wrong().as_bytes()), ("__MACOSX/._é.rhai", b"\0")]);
    let bomb = vec![b' '; 1 << 20];
    folder.write(
        "class/more.zip",
        zipped(&[
            ("../up.rhai", RIGHT.as_bytes()),
            ("big.rhai", &bomb),
            ("own.zip", &inner),
        ]),
    );

    let report = folder.json("mark task.ron class", 1);
    let expected = [
        ("Zoë Ñ/work/A b.RHAI.txt", "passed"),
        ("binary.rhai", "is not text"),
        ("broken.rhai", "On line 2"),
        ("damaged.zip", "cannot be read"),
        ("empty.rhai", "empty"),
        ("greedy.rhai", "does not allow \"seed\""),
        ("growing.rhai", "has grown past"),
        ("looping.rhai", "Is a loop endless?"),
        ("more.zip/../up.rhai", "passed"),
        ("more.zip/big.rhai", "larger than"),
        ("more.zip/own.zip/é.rhai", "there are 2 leaders"),
        ("more.zip/own.zip/__MACOSX/._é.rhai", "Mac"),
        ("notes.pdf", "does not end in"),
        ("nothing", "empty"),
    ];
    let found = [
        outcomes(&report["submissions"]),
        outcomes(&report["skipped"]),
    ]
    .concat();
    assert_eq!(found.len(), expected.len(), "{found:?}");
    for ((file, reason), (name, words)) in found.iter().zip(expected) {
        assert!(
            *file == format!("class/{name}") && reason.contains(words),
            "{file}: {reason}"
        );
    }
    let words = folder.run("mark task.ron class --threads 1", 1).out;
    assert!(
        words.contains("2 of 11 hand-ins passed") && words.contains("notes.pdf"),
        "{words}"
    );
}

#[test]
fn a_failure_is_saved_with_the_task_that_it_fails() {
    let folder = folder();
    folder.write("wrong.rhai", wrong());
    let row = &folder.json("mark task.ron wrong.rhai -o marks.csv", 1)["submissions"][0];
    fs::remove_file(folder.path("task.ron")).unwrap();
    let report = folder.json(&format!("replay {}", row["run"].as_str().unwrap()), 1);
    assert_eq!(report["checks"][0]["name"], "never-two");
    assert_eq!(report["checks"][0]["failed_at"], report["steps"]);
    assert!(folder.path("marks-failures/001-wrong.ron").is_file());
}

#[test]
fn the_marks_follow_from_the_seed_alone_and_names_stay_text() {
    let folder = folder();
    folder.write("class/a.rhai", RIGHT);
    folder.write("class/b.rhai", RIGHT.replace("withdrawn", "out"));
    let table = |flags: &str| {
        folder
            .run(&format!("mark task.ron class -o - {flags}"), 0)
            .out
    };
    assert_eq!(table("--threads 1"), table("--threads 3"));
    assert_ne!(table("--seed 1"), table(""));

    folder.write("=A1.rhai", RIGHT);
    for _ in 0..2 {
        folder.run("mark task.ron =A1.rhai -o marks.csv", 0);
    }
    let mut reader = csv::Reader::from_path(folder.path("marks.csv")).unwrap();
    assert_eq!(&reader.headers().unwrap()[1], "passed");
    let row = reader.records().next().unwrap().unwrap();
    assert_eq!((&row[0], &row[1]), ("'=A1.rhai", "true"));
}

#[test]
fn bad_arguments_are_refused_before_any_work() {
    let folder = folder();
    folder.write("a.rhai", RIGHT);
    for (line, cause) in [
        ("no-hole a.rhai", "Did you mean `no-holes`?"),
        ("a.rhai task.ron", "not a task"),
        ("no-holes a.rhai b.rhai", "b.rhai: cannot be read"),
        ("no-holes class", "no hand-in"),
        ("task.ron a.rhai -o task.ron", "holds a task"),
    ] {
        let error = folder.run(&format!("mark {line}"), 2).err;
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn the_manuals_task_tells_its_solution_from_its_starter() {
    let (folder, manual) = (Folder::new(), include_str!("../../docs/tasks.md"));
    let block = |kind: &str| {
        manual
            .split(&format!("```{kind}\n"))
            .nth(1)?
            .split("```")
            .next()
    };
    folder.write("task.ron", block("ron").unwrap());
    folder.write("right.rhai", block("rhai").unwrap());
    folder.write(
        "starter.rhai",
        folder.json("info task.ron", 0)["starter"].as_str().unwrap(),
    );
    folder.run("mark task.ron right.rhai", 0);
    folder.run("mark task.ron starter.rhai", 1);
}

/// Marks three hand-ins in turn, and sends a signal while the second is at work.
#[cfg(target_os = "linux")]
fn signalled(signal: &str, is_to_child: bool) -> (Folder, Value) {
    use std::process::{Command, Stdio};

    let folder = folder();
    folder.write("class/a.rhai", wrong());
    // Counting keeps the table of results from answering for it.
    let slow = "const STATE = #{ role: \"leader\", low: 0, high: 0 };
        fn act(me) {
            for i in 0..3000 {}
            me.low = (me.low + 1) % 100;
            if me.low == 0 { me.high = (me.high + 1) % 100; }
        }";
    folder.write("class/b.rhai", slow);
    folder.write("class/c.rhai", RIGHT);
    let mut command = folder.command("mark task.ron class --threads 1 --json -o marks.csv");
    let marker = command
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let children = || {
        let threads = fs::read_dir(format!("/proc/{}/task", marker.id())).unwrap();
        let read = |thread: fs::DirEntry| fs::read_to_string(thread.path().join("children")).ok();
        threads.flatten().filter_map(read).collect::<String>()
    };
    let child = loop {
        assert!(!folder.path("marks.csv").exists(), "the marking has ended");
        let is_first_done = folder.path("marks-failures/001-class-a.ron").exists();
        match children() {
            child if is_first_done && !child.is_empty() => break child,
            _ => std::thread::sleep(std::time::Duration::from_millis(2)),
        }
    };
    let target = if is_to_child {
        child
    } else {
        marker.id().to_string()
    };
    let kill = format!("kill -{signal} {target}");
    assert!(
        Command::new("sh")
            .args(["-c", &kill])
            .status()
            .unwrap()
            .success()
    );
    let output = marker.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    (folder, serde_json::from_slice(&output.stdout).unwrap())
}

#[test]
#[cfg(target_os = "linux")]
fn a_crash_fails_one_hand_in_alone() {
    let (_, report) = signalled("KILL", true);
    let found = outcomes(&report["submissions"]);
    assert!(
        found[1].1.contains("ended early") && found[2].1 == "passed",
        "{found:?}"
    );
}

#[test]
#[cfg(target_os = "linux")]
fn an_interrupt_keeps_the_finished_rows() {
    let (folder, report) = signalled("INT", false);
    assert!(report["complete"] == false && report["stopped_by"] == "interrupt");
    assert_eq!(outcomes(&report["submissions"]).len(), 1);
    assert_eq!(folder.read("marks.csv").lines().count(), 2);
}

#[test]
fn a_plain_text_is_marked_if_it_holds_a_protocol() {
    let folder = folder();
    folder.write("class/homework.txt", RIGHT);
    folder.write("class/letter.txt", "Sorry that this is late.");
    let report = folder.json("mark task.ron class", 0);
    assert_eq!(
        outcomes(&report["submissions"]),
        [("class/homework.txt".into(), "passed")]
    );
    assert_eq!(
        outcomes(&report["skipped"]),
        [(
            "class/letter.txt".into(),
            "it is a text that holds no protocol"
        )]
    );
}

#[test]
fn a_student_who_has_sent_only_other_files_is_pointed_out() {
    let folder = folder();
    let entries = [
        ("Ann/a.rhai", RIGHT.as_bytes()),
        ("Ann/a.pdf", b"%"),
        ("Bo/b.pdf", b"%"),
    ];
    folder.write("all.zip", zipped(&entries));
    let warnings = folder.run("mark task.ron all.zip", 0).err;
    assert_eq!(
        warnings.trim(),
        "warning: all.zip/Bo holds no hand-in, and so has no row."
    );
}
