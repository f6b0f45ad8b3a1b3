//! Links, wherever people keep them.

use std::fs;

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use miniz_oxide::deflate::compress_to_vec_zlib;

use crate::{fixture, program::Folder};

fn fragment() -> String {
    let link = fs::read_to_string(fixture("link-1.txt")).unwrap();
    link[link.find('#').unwrap()..].trim().to_owned()
}

#[test]
fn a_link_opens_with_any_scheme_or_none() {
    let (folder, fragment) = (Folder::new(), fragment());
    let expected = folder.json(&format!("replay https://example.org/{fragment}"), 0);
    for site in [
        "file:///home/me/site/index.html",
        "example.org/lab/",
        "localhost:8000/?embed",
        "HTTPS://EXAMPLE.ORG/",
    ] {
        assert_eq!(
            folder.json(&format!("replay {site}{fragment}"), 0),
            expected,
            "{site}"
        );
    }
}

#[test]
fn a_link_opens_from_a_file() {
    let (folder, link) = (
        Folder::new(),
        format!("https://example.org/2026/1/{}", fragment()),
    );
    let expected = ["replay", "info"].map(|command| folder.json(&format!("{command} {link}"), 0));
    let wrapped: Vec<_> = link
        .as_bytes()
        .chunks(72)
        .map(String::from_utf8_lossy)
        .collect();
    for text in [
        format!("{link}\n"),
        fragment(),
        format!("Dear all,\r\nsee\r\n{}\r\nThanks\r\n", wrapped.join("\r\n")),
        format!("# Week 3\n[{link}]({link}) shows it.\n"),
        format!("[InternetShortcut]\nProp3=19,11\nURL={link}\nIconIndex=0\n"),
        format!("<iframe src=\"{link}\" width=\"900\" height=\"600\"></iframe>"),
    ] {
        folder.write("link.txt", &text);
        assert_eq!(
            ["replay", "info"].map(|command| folder.json(&format!("{command} link.txt"), 0)),
            expected,
            "{text}"
        );
    }
    assert!(
        folder
            .feed("info -", &link[..200], 2)
            .err
            .contains("cut off")
    );
    assert!(
        folder
            .feed(
                "info -",
                &format!("{link}\nhttps://example.org/#amoebot1.eNpz"),
                2
            )
            .err
            .contains("more than one")
    );
}

#[test]
fn a_scene_that_mentions_a_link_is_still_that_scene() {
    let (folder, link) = (Folder::new(), format!("https://example.org/{}", fragment()));
    for text in [
        "#amoebot positions\n2,0\n".to_owned(),
        "#amoebot2.0 positions\n2 0\n".to_owned(),
        format!("# from {link}\n2,0\n"),
        format!("{link}\n2 0\n"),
        format!("x,y,source\n2,0,{link}\n"),
        format!("(description: \"{link}\", particles: [(at: (2, 0))])"),
        format!("<!-- {link} --><world><blockList><block position='1,0,0'/></blockList></world>"),
    ] {
        folder.write("scene.txt", &text);
        let particles = &folder.json("info scene.txt", 0)["particles"];
        assert!(
            particles[0]["at"][0] == 2 && particles[1].is_null(),
            "{text}"
        );
    }
}

#[test]
fn a_link_reads_nothing_from_the_disk() {
    let folder = Folder::new();
    folder.write("mine.csv", "0,0\n2,0\n");
    folder.write("notes.txt", "private words");
    let absolute = folder.path("mine.csv").display().to_string();
    for (scene, status) in [("mine.csv", 0), (&absolute, 0), ("notes.txt", 2)] {
        let lesson =
            format!("(version: 2, title: \"T\", stops: [(run: (scene: {scene:?}), text: \"\")])");
        folder.write("lesson.ron", &lesson);
        folder.run("info lesson.ron", status);

        let packed = compress_to_vec_zlib(format!("()\n{lesson}").as_bytes(), 9);
        let fragment = format!("#amoebot1.{}", BASE64_URL_SAFE_NO_PAD.encode(packed));
        folder.write("link.txt", &fragment);
        for argument in [
            &fragment,
            &format!("https://example.org/{fragment}"),
            "link.txt",
            "-",
        ] {
            let err = folder.feed(&format!("info {argument}"), &fragment, 2).err;
            assert!(
                err.contains("nor a built-in scene") && !err.contains("private"),
                "{err}"
            );
        }
    }
}
