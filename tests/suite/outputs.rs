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
    for (name, start) in [("out.csv", "x,y,chirality,compass,kind\n"), ("out.JSON", "{"), ("out.scene", "(")] {
        for input in ["pair", "in.ron"] {
            folder.run(&format!("convert {input} {name}"), 0);
        }
        let read = Scene::open(folder.path(name)).unwrap().scene;
        assert!(folder.read(name).starts_with(start), "{name}");
        assert_eq!((&read.particles, &read.obstacles), (&scene.particles, &scene.obstacles), "{name}");
        assert_eq!(read == scene, name != "out.csv");
    }
    assert_eq!(serde_json::from_str::<Value>(&folder.read("out.JSON")).unwrap()["version"], 1);
    folder.write("new.json", folder.read("out.JSON").replace("\"version\": 1", "\"version\": 2"));
    assert!(folder.run("info new.json", 2).err.contains("format version 2"));

    let notes = folder.run("convert in.ron out.txt", 0).err;
    assert_eq!(folder.read("out.txt"), "0,0\n1,0\n2,0\n2,1\n1,2\n0,-1\n");
    assert!(notes.contains("the chiralities, the compasses, the obstacles"), "{notes}");
    folder.run("generate line --count 1 -o line.csv", 0);
    assert!(folder.read("line.csv").starts_with("x,y,chirality\n0,0,c"));
}

#[test]
fn what_a_person_made_is_replaced_only_by_force() {
    let folder = Folder::new();
    let branched = fs::read_to_string(fixture("run-1.ron")).unwrap();
    for (old, name, line, cause) in [
        ("(version: 2, particles: [])", "a.ron", "convert pair a.ron", "newer release"),
        ("(particles: [(at: (1, 0))])", "a.ron", "generate line -o a.ron", "a mistake"),
        ("x,y\n0,0\n1,O\n", "a.csv", "convert pair a.csv", "a mistake"),
        ("// Mine\n(particles: [])", "a.ron", "convert a.ron a.ron", "comments"),
        (&branched, "a.ron", "run pair --save a.ron", "branches"),
        ("(particles: [(at: (0, 0))])", "g-0002.svg", "export pair -o g.svg --from 0", "a scene"),
        ("(particles: [(at: (0, 0))])", "h-0001.svg", "export h-0001.svg -o h.svg --from 0", "would be lost"),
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
    for (name, line) in [("notes.txt", "convert pair notes.txt"), ("paper.tex", "export pair -o paper.tex")] {
        folder.write(name, "My own words");
        assert!(folder.run(line, 0).err.contains(&format!("kept as {name}.bak")));
        assert_eq!(folder.read(&format!("{name}.bak")), "My own words");
    }
    for line in ["export SCENE -o a.tex", "export SCENE -o a.svg", "export SCENE -o a.png", "run SCENE --save a.ron"] {
        for scene in ["pair", "triangle"] {
            assert_eq!(folder.run(&line.replace("SCENE", scene), 0).err, "");
        }
    }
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
        assert!(folder.run(line, 2).err.contains("folder does not exist"), "{line}");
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
    assert_eq!(fs::metadata(folder.path("real.ron")).unwrap().permissions().mode() & 0o111, 0);
    symlink("loop.ron", folder.path("loop.ron")).unwrap();
    assert!(folder.run("convert pair loop.ron", 2).err.contains("circle"));

    folder.write("log", "earlier\n");
    let log = fs::OpenOptions::new().append(true).open(folder.path("log")).unwrap();
    assert!(folder.command("convert pair /dev/stdout").stdout(log).status().unwrap().success());
    assert_eq!(folder.read("log"), format!("earlier\n{}", folder.read("real.ron")));
}

#[test]
fn shards_that_run_at_once_in_one_folder_add_up_and_each_keep_their_counterexample() {
    let (folder, work) = (Folder::new(), "verify --max-size 4 --flaw assume-chirality --threads 1 --json");
    let start = |shard| folder.command(&format!("{work} --shard {shard}/8")).stdout(Stdio::piped()).spawn().unwrap();
    let running: Vec<_> = (1..=8).map(start).collect();
    let finish =
        |child: std::process::Child| serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
    let shards: Vec<Value> = running.into_iter().map(finish).collect();
    let whole: Value = serde_json::from_str(&Folder::new().run(work, 1).out).unwrap();
    for count in ["shapes", "runs", "failures"] {
        assert_eq!(shards.iter().map(|shard| shard[count].as_u64().unwrap()).sum::<u64>(), whole[count]);
    }
    let files: BTreeSet<_> = shards.iter().map(|shard| shard["counterexample"]["run"].as_str().unwrap()).collect();
    assert_eq!((files.len(), folder.path("").read_dir().unwrap().count()), (8, 8));
    for file in files {
        assert!(folder.run(&format!("replay {file}"), 1).err.contains("stay-on-boundary"));
    }
}
