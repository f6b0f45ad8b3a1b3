//! What commands write, and what they leave alone.

use std::{collections::BTreeSet, fs, process::Stdio};

use amoebot_lab::scene::Scene;
use serde_json::Value;

use crate::{fixture, program::Folder};

#[test]
fn the_extension_chooses_the_format() {
    let folder = Folder::new();
    let scene = Scene::open(fixture("scene-1.ron")).unwrap().scene;
    folder.write("in.ron", scene.to_ron());
    for (name, start) in [
        ("out.csv", "x,y,chirality,compass,kind\n"),
        ("out.JSON", "{"),
        ("out.scene", "("),
    ] {
        for input in ["pair", "in.ron"] {
            folder.run(&format!("convert {input} {name}"), 0);
        }
        let read = Scene::open(folder.path(name)).unwrap().scene;
        assert!(folder.read(name).starts_with(start), "{name}");
        assert_eq!(
            (&read.particles, &read.obstacles),
            (&scene.particles, &scene.obstacles),
            "{name}"
        );
        assert_eq!(read == scene, name != "out.csv");
    }
    assert_eq!(
        serde_json::from_str::<Value>(&folder.read("out.JSON")).unwrap()["version"],
        1
    );
    folder.write(
        "new.json",
        folder
            .read("out.JSON")
            .replace("\"version\": 1", "\"version\": 2"),
    );
    assert!(
        folder
            .run("info new.json", 2)
            .err
            .contains("format version 2")
    );

    let notes = folder.run("convert in.ron out.txt", 0).err;
    assert_eq!(folder.read("out.txt"), "0,0\n1,0\n2,0\n2,1\n1,2\n0,-1\n");
    assert!(
        notes.contains("the chiralities, the compasses, the obstacles"),
        "{notes}"
    );
    folder.run("generate line --count 1 -o line.csv", 0);
    assert!(folder.read("line.csv").starts_with("x,y,chirality\n0,0,c"));
}

#[test]
fn a_name_that_promises_another_format_gets_a_warning() {
    let folder = Folder::new();
    for (line, name, words, start) in [
        ("run pair --save", "r.json", "saved as RON", "("),
        (
            "sweep line --sizes 2 --seeds 1 -o",
            "x.json",
            "written as CSV",
            "family,",
        ),
        ("convert pair", "s.yaml", "written as RON", "("),
    ] {
        let said = folder.run(&format!("{line} {name}"), 0).err;
        assert!(
            said.matches(words).count() == 1 && folder.read(name).starts_with(start),
            "{said}"
        );
    }
    assert_eq!(folder.run("run pair --save r.run", 0).err, "");
}

#[test]
fn what_a_person_made_is_replaced_only_by_force() {
    let folder = Folder::new();
    let branched = fs::read_to_string(fixture("run-1.ron")).unwrap();
    for (old, name, line, cause) in [
        (
            "(version: 2, particles: [])",
            "a.ron",
            "convert pair a.ron",
            "newer release",
        ),
        (
            "(particles: [(at: (1, 0))])",
            "a.ron",
            "generate line -o a.ron",
            "a mistake",
        ),
        (
            "x,y\n0,0\n1,O\n",
            "a.csv",
            "convert pair a.csv",
            "a mistake",
        ),
        (
            "// Mine\n(particles: [])",
            "a.ron",
            "convert a.ron a.ron",
            "comments",
        ),
        (&branched, "a.ron", "run pair --save a.ron", "branches"),
        (
            "(particles: [(at: (0, 0))])",
            "g-0002.svg",
            "export pair -o g.svg --from 0",
            "a scene",
        ),
        (
            "(particles: [(at: (0, 0))])",
            "h-0001.svg",
            "export h-0001.svg -o h.svg --from 0",
            "would be lost",
        ),
    ] {
        folder.write(name, old);
        assert!(folder.run(line, 2).err.contains(cause), "{line}");
        assert_eq!(folder.read(name), old);
        folder.run(&format!("{line} --force"), 0);
        assert_ne!(folder.read(name), old);
    }
}

#[test]
fn a_file_of_unknown_worth_is_copied_first_and_a_commands_own_is_not() {
    let folder = Folder::new();
    for (name, line) in [
        ("notes.txt", "convert pair notes.txt"),
        ("paper.tex", "export pair -o paper.tex"),
    ] {
        folder.write(name, "My own words");
        assert!(
            folder
                .run(line, 0)
                .err
                .contains(&format!("kept as {name}.bak"))
        );
        assert_eq!(folder.read(&format!("{name}.bak")), "My own words");
    }
    let exports =
        ["tex", "svg", "png", "pdf"].map(|extension| format!("export SCENE -o a.{extension}"));
    let others = [
        "export SCENE --frames 2 --scale 10 -o a.gif",
        "run SCENE --save a.ron",
        "convert SCENE b.ron",
    ];
    for line in exports.iter().map(String::as_str).chain(others) {
        for scene in ["pair", "triangle"] {
            let said = folder.run(&line.replace("SCENE", scene), 0).err;
            assert!(
                said.is_empty() || (line.ends_with(".gif") && !said.contains("kept")),
                "{line}: {said}"
            );
        }
    }
}

/// Changes a file as a person would, and insists that a command which writes over it keeps a copy.
fn assert_kept(folder: &Folder, name: &str, change: impl Fn(Vec<u8>) -> Vec<u8>, line: &str) {
    let own = fs::read(folder.path(name)).unwrap();
    let changed = change(own.clone());
    assert!(changed != own, "{name} was not changed");
    folder.write(name, &changed);
    assert!(
        folder
            .run(line, 0)
            .err
            .contains(&format!("kept as {name}.bak")),
        "{line}"
    );
    assert!(
        fs::read(folder.path(&format!("{name}.bak"))).unwrap() == changed,
        "{line}"
    );
}

fn replacing(old: &'static str, new: &'static str) -> impl Fn(Vec<u8>) -> Vec<u8> {
    move |bytes| {
        String::from_utf8(bytes)
            .unwrap()
            .replacen(old, new, 1)
            .into()
    }
}

#[test]
fn a_counterexample_is_replaced_only_while_it_is_untouched() {
    let folder = Folder::new();
    folder.run(
        "verify --max-size 4 --flaw assume-chirality --threads 1 --save own.ron",
        1,
    );
    let own = folder.read("own.ron");
    let cell = own
        .split("(at: ")
        .nth(1)
        .unwrap()
        .split_inclusive(')')
        .next()
        .unwrap();
    let held = own.replacen(
        "interventions: [",
        &format!("interventions: [(0, Hold([{cell}])),"),
        1,
    );
    let renamed = own.replacen("stay-on-boundary fails\"", "here my idea fails\"", 1);
    for (name, changed) in [("held.ron", held), ("renamed.ron", renamed)] {
        folder.write(name, &own);
        assert_kept(
            &folder,
            name,
            |_| changed.clone().into(),
            &format!("run pair --save {name}"),
        );
    }
    assert_eq!(folder.run("run pair --save own.ron", 0).err, "");
}

#[test]
fn an_edit_that_keeps_the_look_of_our_own_output_is_kept() {
    let folder = Folder::new();
    let sweep = "sweep line --sizes 2 --seeds 1 -o";
    for (line, name, change) in [
        (
            "export pair -o",
            "a.tex",
            replacing("{A pair}", "{My pair}"),
        ),
        (
            "export pair -o",
            "a.svg",
            replacing("fill=\"#", "opacity=\"0.5\" fill=\"#"),
        ),
        ("convert pair", "a.ron", replacing("A pair", "My pair")),
        ("convert pair", "a.json", replacing("A pair", "My pair")),
        ("convert pair", "a.csv", replacing("\n0,0,", "\n4,0,")),
        ("run pair --save", "run.ron", replacing("A pair", "My pair")),
        (
            sweep,
            "column.csv",
            replacing("messages\n", "messages,remark\n"),
        ),
        (sweep, "number.csv", replacing(",2,0,", ",3,0,")),
    ] {
        let line = format!("{line} {name}");
        folder.run(&line, 0);
        assert_kept(&folder, name, change, &line);
    }
    folder.run("export pair --from 0 --step 2 -o f.svg", 0);
    assert_kept(
        &folder,
        "f-0002.svg",
        replacing("A pair", "Mine"),
        "export pair --from 1 --step 3 -o f.svg",
    );
    assert!(!folder.path("f-0001.svg.bak").exists());
}

#[test]
fn a_retouched_picture_and_somebody_elses_are_kept() {
    let folder = Folder::new();
    for name in ["a.png", "a.gif", "a.pdf", "b.pdf"] {
        folder.run(&format!("export pair --step 1 --scale 10 -o {name}"), 0);
    }
    // An editor that keeps the chunks and comments which it does not know.
    let retouch = |mut bytes: Vec<u8>| {
        bytes[100] ^= 1;
        bytes
    };
    assert_kept(&folder, "a.png", retouch, "export triangle -o a.png");
    assert_kept(
        &folder,
        "a.gif",
        retouch,
        "export triangle --step 1 --scale 10 -o a.gif",
    );
    let annotate = |bytes: Vec<u8>| {
        [
            &bytes[..],
            b"\n99 0 obj\n(Mine)\nendobj\nstartxref\n9\n%%EOF",
        ]
        .concat()
    };
    assert_kept(&folder, "a.pdf", annotate, "export triangle -o a.pdf");
    assert_kept(
        &folder,
        "b.pdf",
        |_| b"%PDF-1.7\n\0A thesis\nstartxref\n9\n%%EOF".into(),
        "export pair -o b.pdf",
    );
}

#[test]
fn a_copy_never_takes_the_place_of_an_earlier_one() {
    let folder = Folder::new();
    for words in ["First", "Second"] {
        folder.write("a.tex", words);
        folder.run("export pair -o a.tex", 0);
    }
    assert_eq!(
        [folder.read("a.tex.bak"), folder.read("a.tex.2.bak")],
        ["First", "Second"]
    );
}

#[test]
fn a_sealed_file_is_sound_and_a_comment_added_to_it_is_protected() {
    let folder = Folder::new();
    folder.run("export pair --step 1 --scale 10 -o a.png", 0);
    assert!(resvg::tiny_skia::Pixmap::load_png(folder.path("a.png")).is_ok());
    folder.run("export pair -o a.svg", 0);
    assert!(resvg::usvg::Tree::from_str(&folder.read("a.svg"), &Default::default()).is_ok());
    folder.run("convert pair a.ron", 0);
    folder.write("a.ron", folder.read("a.ron") + "// Mine\n");
    assert!(
        folder
            .run("convert triangle a.ron", 2)
            .err
            .contains("comments")
    );
}

#[test]
fn a_missing_folder_is_noticed_before_the_work() {
    let folder = Folder::new();
    // None of these would end within the life of a test.
    for line in [
        "verify --max-size 20 --save no/a.ron",
        "explore sponge --memory 4000000 --save no/a.ron",
        "sweep slow --sizes 100000 -o no/a.csv",
        "sweep slow --sizes 100000 --plot no/a.svg",
    ] {
        assert!(
            folder.run(line, 2).err.contains("folder does not exist"),
            "{line}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn links_are_followed_and_streams_are_added_to() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    symlink("real.ron", folder.path("link.ron")).unwrap();
    folder.run("convert pair link.ron", 0);
    assert!(folder.path("link.ron").is_symlink() && folder.read("real.ron").contains("A pair"));
    assert_eq!(
        fs::metadata(folder.path("real.ron"))
            .unwrap()
            .permissions()
            .mode()
            & 0o111,
        0
    );
    symlink("loop.ron", folder.path("loop.ron")).unwrap();
    assert!(
        folder
            .run("convert pair loop.ron", 2)
            .err
            .contains("circle")
    );

    folder.write("log", "earlier\n");
    let log = fs::OpenOptions::new()
        .append(true)
        .open(folder.path("log"))
        .unwrap();
    assert!(
        folder
            .command("convert pair /dev/stdout")
            .stdout(log)
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(
        folder.read("log"),
        format!("earlier\n{}", folder.run("convert pair -", 0).out)
    );
    assert!(
        !folder.read("log").contains("checksum") && folder.read("real.ron").contains("checksum")
    );
}

#[test]
fn shards_that_run_at_once_in_one_folder_add_up_and_each_keep_their_counterexample() {
    let (folder, work) = (
        Folder::new(),
        "verify --max-size 4 --flaw assume-chirality --threads 1 --json",
    );
    let start = |shard| {
        folder
            .command(&format!("{work} --shard {shard}/8"))
            .stdout(Stdio::piped())
            .spawn()
            .unwrap()
    };
    let running: Vec<_> = (1..=8).map(start).collect();
    let finish = |child: std::process::Child| {
        serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap()
    };
    let shards: Vec<Value> = running.into_iter().map(finish).collect();
    let whole: Value = serde_json::from_str(&Folder::new().run(work, 1).out).unwrap();
    for count in ["shapes", "runs", "failures"] {
        assert_eq!(
            shards
                .iter()
                .map(|shard| shard[count].as_u64().unwrap())
                .sum::<u64>(),
            whole[count]
        );
    }
    let files: BTreeSet<_> = shards
        .iter()
        .map(|shard| shard["counterexample"]["run"].as_str().unwrap())
        .collect();
    assert_eq!(
        (files.len(), folder.path("").read_dir().unwrap().count()),
        (8, 8)
    );
    for file in files {
        assert!(
            folder
                .run(&format!("replay {file}"), 1)
                .err
                .contains("stay-on-boundary")
        );
    }
}
